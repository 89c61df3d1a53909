import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { makeTemplate } from "./template.ts";

export default async function setup() {
  await makeTemplate();
  const scratch = mkdtempSync(join(tmpdir(), "footnote-test-"));
  process.env.KB_TEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true });
}
