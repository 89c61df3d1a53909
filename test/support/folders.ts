import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { seedDatabase } from "./template.ts";

/** A new folder that holds these files. It is removed when the test file ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(process.env.KB_TEST_SCRATCH ?? tmpdir(), "t-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A data folder whose databases exist already, and are empty. */
export function freshDataDir() {
  const dataDir = folderWith();
  seedDatabase(join(dataDir, "database"), { migrated: true });
  seedDatabase(join(dataDir, "tables"));
  return dataDir;
}
