import { statfs } from "node:fs/promises";
import { DISK_FULL, KbError } from "../errors.ts";

/** The room on the embedded database's disk. A server's can't be seen from here, and counts as endless. */
export interface DiskRoom {
  /** Refuses a file that would take the last of it. */
  require(bytes: number): Promise<void>;
  /** Whether even a question may not be stored. */
  isGone(): Promise<boolean>;
}

const MEGABYTE = 2 ** 20;
// Postgres stops when it can't begin its next 16 MB log file. The rest is for questions and votes.
const RESERVE_BYTES = 24 * MEGABYTE;
// The original, and at least as much again for its passages and their index.
const BYTES_STORED_PER_BYTE = 2;

export function roomIn(folder: string | undefined): DiskRoom {
  async function free(): Promise<number> {
    // Some file systems don't tell, and then the write itself will.
    const disk = folder === undefined ? undefined : await statfs(folder).catch(() => undefined);
    return disk?.blocks ? disk.bavail * disk.bsize : Number.POSITIVE_INFINITY;
  }
  return {
    async require(bytes) {
      if ((await free()) < RESERVE_BYTES + bytes * BYTES_STORED_PER_BYTE) throw new KbError("disk-full", DISK_FULL);
    },
    isGone: async () => (await free()) < MEGABYTE,
  };
}
