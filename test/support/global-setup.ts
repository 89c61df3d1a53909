import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dropDatabases } from "./servers.ts";
import { makeTemplate } from "./template.ts";

export default async function setup() {
  await makeTemplate();
  const scratch = mkdtempSync(join(tmpdir(), "footnote-test-"));
  const databases = `footnote_test_${randomBytes(4).toString("hex")}`;
  process.env.KB_TEST_SCRATCH = scratch;
  process.env.KB_TEST_DATABASES = databases;
  return async () => {
    rmSync(scratch, { recursive: true, force: true });
    await dropDatabases(databases);
  };
}
