import { EventEmitter } from "node:events";
import type { PgPool, PgPoolClient } from "bullmq";
import type pg from "pg";
import { lazy } from "../../runtime/lazy.ts";
import { checkOut } from "../server/pool.ts";

/**
 * A pool whose clients all listen on one connection. BullMQ would keep one for each queue, which is a dozen a process.
 * This leans on how BullMQ uses its pool, which is why package.json pins its version.
 */
export function withSharedListener(pool: pg.Pool): PgPool {
  const listening = new Set<EventEmitter>();
  const listener = lazy(async () => {
    const connection = await checkOut(pool);
    connection.on("notification", (notification) => {
      for (const client of listening) client.emit("notification", notification);
    });
    connection.once("error", (error) => {
      void hangUp();
      // Each of them then connects and listens again.
      for (const client of [...listening]) client.emit("error", error);
    });
    return connection;
  });
  const hangUp = async (): Promise<void> => (await listener.take())?.release(true);

  async function connect(): Promise<PgPoolClient> {
    const client = new EventEmitter().on("error", () => {});
    async function query(text: string, values?: unknown[]): Promise<pg.QueryResult> {
      if (!/^\s*listen\s/im.test(text)) return pool.query(text, values);
      listening.add(client);
      return (await listener.get()).query(text);
    }
    return Object.assign(client, { query, release: () => void listening.delete(client) }) as PgPoolClient;
  }

  return Object.assign(new EventEmitter().setMaxListeners(0), {
    query: pool.query.bind(pool),
    connect,
    end: () => hangUp().then(() => pool.end()),
  }) as PgPool;
}
