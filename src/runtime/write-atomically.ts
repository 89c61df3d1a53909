import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";

/** Writes a file that is too large to hold, piece by piece. */
type Fill = (append: (piece: Uint8Array) => Promise<void>) => Promise<void>;

/** Leaves either the whole new file or the old one, whenever the process dies or the disk fills. */
export async function writeAtomically(path: string, data: Uint8Array | string | Fill, mode = 0o666): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    const file = await open(temporary, "wx", mode);
    try {
      await (typeof data === "function" ? data((piece) => file.appendFile(piece)) : file.writeFile(data));
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
