// Two processes can open one PGlite folder without error, and then lose committed rows. So one process owns it.
//
// An owner is alive for as long as its socket accepts connections, which the system settles however the process ends.
// A dead owner's claim is never deleted and replaced, since two processes could both do that. It is outbid instead:
// claims are numbered, only one process can create a given number, and the highest number holds.
import { randomBytes } from "node:crypto";
import { link, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import type { Server, Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../errors.ts";
import { connectIn, listenIn } from "./socket.ts";

export type Claim = { kind: "owner"; server: Server } | { kind: "guest"; socket: Socket };

const RETRY_MS = 20;

/** Makes this process the owner of `folder`, or connects it to the process that is. */
export async function claim(folder: string, onGuest: (socket: Socket) => void): Promise<Claim> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (;;) {
    const [latest = 0] = await claimNumbers(folder);
    const socketName = latest > 0 ? await readClaim(folder, latest) : undefined;
    const socket = socketName ? await connectIn(folder, socketName) : undefined;
    if (socket) return { kind: "guest", socket };
    const server = await outbid(folder, latest + 1, onGuest);
    if (server) return { kind: "owner", server };
    await sleep(RETRY_MS);
  }
}

async function outbid(folder: string, number: number, onGuest: (socket: Socket) => void): Promise<Server | undefined> {
  const socketName = `${randomBytes(6).toString("hex")}.sock`;
  const server = (await listenIn(folder, socketName)).on("connection", onGuest);
  const draft = join(folder, `${socketName}.claim`);
  try {
    // A link appears with its content, or not at all: nobody can read a claim that is still empty.
    await writeFile(draft, socketName);
    await link(draft, claimPath(folder, number));
    // The number may have been free only because a later owner had already cleared it away.
    const [highest, ...older] = await claimNumbers(folder);
    if (highest === number) {
      await Promise.all(older.map((dead) => forget(folder, dead)));
      return server;
    }
  } catch (error) {
    if (codeOf(error) !== "EEXIST") {
      server.close();
      throw error;
    }
  } finally {
    await rm(draft, { force: true });
  }
  server.close();
  return undefined;
}

async function forget(folder: string, number: number): Promise<void> {
  const socketName = await readClaim(folder, number);
  if (socketName) await rm(join(folder, socketName), { force: true });
  await rm(claimPath(folder, number), { force: true });
}

const claimPath = (folder: string, number: number): string => join(folder, `owner.${number}`);

async function claimNumbers(folder: string): Promise<number[]> {
  const names = await readdir(folder);
  return names
    .flatMap((name) => /^owner\.(\d+)$/.exec(name)?.[1] ?? [])
    .map(Number)
    .sort((a, b) => b - a);
}

async function readClaim(folder: string, number: number): Promise<string | undefined> {
  return readFile(claimPath(folder, number), "utf8").catch((error) => {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  });
}
