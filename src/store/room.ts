import { statfs } from "node:fs/promises";
import { DISK_FULL, KbError } from "../errors.ts";

// Postgres stops when it can't begin its next 16 MB log file. The rest is for questions and votes.
const RESERVE_BYTES = 24 * 2 ** 20;
// The original, and at least as much again for its passages and their index.
const BYTES_STORED_PER_BYTE = 2;

/** Refuses a file that would take the last of the room on the embedded database's disk. */
export async function requireRoom(folder: string, bytes: number): Promise<void> {
  // Some file systems don't tell, and then the write itself will.
  const disk = await statfs(folder).catch(() => undefined);
  if (!disk?.blocks || disk.bavail * disk.bsize >= RESERVE_BYTES + bytes * BYTES_STORED_PER_BYTE) return;
  throw new KbError("disk-full", DISK_FULL);
}
