import { once } from "node:events";
import { mkdtemp, rm, symlink } from "node:fs/promises";
import { connect, createServer, type Server, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { codeOf } from "../../errors.ts";
import type { Port } from "../../runtime/rpc.ts";

// The shortest limit on a socket's path is macOS's 104 bytes.
const LONGEST_ADDRESS_BYTES = 100;
const LENGTH_BYTES = 4;

/** The socket lives in the folder, so that only those who may read the data can reach it. */
async function withAddress<Result>(
  folder: string,
  name: string,
  use: (address: string) => Promise<Result>,
): Promise<Result> {
  if (process.platform === "win32") return use(`\\\\.\\pipe\\footnote-${name}`);
  if (Buffer.byteLength(join(folder, name)) <= LONGEST_ADDRESS_BYTES) return use(join(folder, name));
  const shortcut = await mkdtemp(join(tmpdir(), "kb-"));
  try {
    await symlink(folder, join(shortcut, "d"));
    return await use(join(shortcut, "d", name));
  } finally {
    await rm(shortcut, { recursive: true });
  }
}

export function listenIn(folder: string, name: string): Promise<Server> {
  return withAddress(folder, name, async (address) => {
    const server = createServer().listen(address);
    await once(server, "listening");
    return server;
  });
}

/** Gives nothing when no process listens there any more. */
export function connectIn(folder: string, name: string): Promise<Socket | undefined> {
  return withAddress(folder, name, async (address) => {
    const socket = connect(address);
    try {
      await once(socket, "connect");
      return socket;
    } catch (error) {
      if (["ECONNREFUSED", "ECONNRESET", "ENOENT"].includes(codeOf(error) ?? "")) return undefined;
      throw error;
    }
  });
}

/** Carries structured-clone messages over a socket, each behind its length. */
export function socketPort(socket: Socket): Port {
  // Every error is followed by "close", which is what both ends act on.
  socket.on("error", () => {});
  return {
    post(message) {
      const body = serialize(message);
      const header = Buffer.alloc(LENGTH_BYTES);
      header.writeUInt32BE(body.length);
      socket.write(header);
      socket.write(body);
    },
    listen(onMessage) {
      let length: number | undefined;
      socket.on("readable", () => {
        for (;;) {
          const wanted = length ?? LENGTH_BYTES;
          const chunk: Buffer | null = socket.read(wanted);
          if (chunk?.length !== wanted) return;
          if (length !== undefined) onMessage(deserialize(chunk));
          length = length === undefined ? chunk.readUInt32BE() : undefined;
        }
      });
    },
  };
}
