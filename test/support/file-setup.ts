// Runs before each test file. A database's folder is 40 MB, so a file's folders go as soon as it is done.
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const scratch = mkdtempSync(join(tmpdir(), "footnote-test-"));
process.env.KB_TEST_SCRATCH = scratch;
afterAll(() => rm(scratch, { recursive: true, force: true, maxRetries: 3 }));
