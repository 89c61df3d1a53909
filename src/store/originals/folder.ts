import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "../../errors.ts";
import { writeAtomically } from "../../runtime/write-atomically.ts";
import type { Originals } from "./originals.ts";

export function folderOriginals(folder: string): Originals {
  return {
    put: (sha256, bytes) => writeAtomically(join(folder, sha256), bytes, 0o600),
    get: (sha256) =>
      readFile(join(folder, sha256)).catch((error) => {
        if (codeOf(error) === "ENOENT") return undefined;
        throw error;
      }),
    delete: (sha256) => rm(join(folder, sha256), { force: true }),
  };
}
