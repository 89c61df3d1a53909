import type { Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { KbError, messageOf } from "../../errors.ts";
import type { Notices } from "../../runtime/notices.ts";
import type { Engine, Notification } from "./engine.ts";
import { localEngine } from "./local-engine.ts";
import { claim } from "./ownership.ts";
import { guestEngine, hostGuest } from "./sharing.ts";

export interface EmbeddedOptions {
  /** A resident process runs until it is stopped. It waits to own the folder, and is never another's guest. */
  resident: boolean;
  notices: Notices;
  /** Makes a new database quicker to create. */
  cacheDir?: string;
}

const OWNER_POLL_MS = 250;

/** The database in `folder`: run here if no other process runs it, else reached through that process. */
export async function sharedEngine(
  folder: string,
  { resident, notices, cacheDir }: EmbeddedOptions,
  notify: (notification: Notification) => void,
): Promise<Engine> {
  const local = localEngine({ dataDir: join(folder, "postgres"), cacheDir }, notify);
  const guests = new Set<Socket>();
  const welcome = (socket: Socket): void => {
    guests.add(socket.on("close", () => guests.delete(socket)));
    hostGuest(socket, local, { pid: process.pid, resident });
  };

  for (;;) {
    const held = await claim(folder, welcome).catch((error) => {
      const fix = "KB_DATA_DIR must be a folder on a local disk that this user can write.";
      throw new KbError("config", `The data folder can't be claimed (${messageOf(error)}). ${fix}`, { cause: error });
    });
    if (held.kind === "owner") {
      return {
        lease: local.lease,
        async close() {
          // The folder is given up only once the database has left it.
          await local.close();
          held.server.close();
          for (const guest of guests) guest.destroy();
        },
      };
    }
    const guest = guestEngine(held.socket);
    if (!resident) return guest;
    const owner = await guest.owner();
    await guest.close();
    if (owner?.resident) {
      throw new KbError(
        "busy",
        `Footnote is already serving this data folder (process ${owner.pid}). Stop that one, or set another KB_DATA_DIR.`,
      );
    }
    if (owner) notices.once("owner", `Waiting for another kb command (process ${owner.pid}) to leave the data folder.`);
    await sleep(OWNER_POLL_MS);
  }
}
