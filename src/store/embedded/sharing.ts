// How other processes use a database through the one that owns its folder.
import type { Socket } from "node:net";
import { KbError } from "../../errors.ts";
import { connectRpc } from "../../runtime/rpc.ts";
import type { Engine, Lease, Statement, WireResult } from "./engine.ts";
import { socketPort } from "./socket.ts";

export interface Owner {
  pid: number;
  /** Whether it runs until it is stopped, as `kb serve` does. */
  resident: boolean;
}

interface Host {
  describe(): Owner;
  lease(): Promise<number | undefined>;
  execute(lease: number, statement: Statement): Promise<WireResult>;
  release(lease: number): void;
}

// A command that is suspended in the middle of a transaction would hold the only connection, and so stop the bot.
const LONGEST_PAUSE_MS = 60_000;

export function hostGuest(socket: Socket, engine: Engine, owner: Owner): void {
  const leases = new Map<number, Lease>();
  let lastId = 0;
  let pause: NodeJS.Timeout | undefined;
  const awaitGuest = (): void => {
    clearTimeout(pause);
    if (leases.size > 0) pause = setTimeout(() => socket.destroy(), LONGEST_PAUSE_MS);
  };
  const host: Host = {
    describe: () => owner,
    async lease() {
      const lease = await engine.lease();
      if (!lease || socket.destroyed) return void lease?.release();
      leases.set(++lastId, lease);
      awaitGuest();
      return lastId;
    },
    execute(id, statement) {
      const lease = leases.get(id);
      if (!lease) throw new Error("The connection was used after its release.");
      clearTimeout(pause);
      return lease.execute(statement).finally(awaitGuest);
    },
    release(id) {
      leases.get(id)?.release();
      leases.delete(id);
      awaitGuest();
    },
  };
  connectRpc(socketPort(socket), host);
  socket.on("close", () => [...leases.keys()].forEach(host.release));
}

export interface GuestEngine extends Engine {
  /** Gives nothing if the owner has gone. */
  owner(): Promise<Owner | undefined>;
}

export function guestEngine(socket: Socket): GuestEngine {
  const host = connectRpc<Host>(socketPort(socket));
  socket.on("close", () => {
    host.$close(
      new KbError("database", "The process that owns the data folder stopped or hung up. Run the command again."),
    );
  });
  const unlessGone = (error: unknown): undefined => {
    if (!host.$closed) throw error;
    return undefined;
  };
  return {
    owner: () => host.describe().catch(unlessGone),
    async lease() {
      const id = await host.lease().catch(unlessGone);
      if (id === undefined) return undefined;
      return {
        execute: (statement) => host.execute(id, statement),
        release: () => void host.release(id).catch(() => {}),
      };
    },
    close: async () => void socket.destroy(),
  };
}
