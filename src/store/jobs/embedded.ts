import { EventEmitter } from "node:events";
import { type PgPool, type PgPoolClient, type PgQueryResult, runMigrations } from "bullmq";
import { inTransaction, type QueryResult, toObjects, withConnection } from "../database.ts";
import type { EmbeddedDriver } from "./driver.ts";
import type { Notification } from "./engine.ts";

function asPg<Row>(result: QueryResult): PgQueryResult<Row> {
  return { rows: toObjects(result), rowCount: result.rows.length };
}

/**
 * The embedded database in the shape of a `pg` pool, for BullMQ's Postgres backend.
 * This leans on how BullMQ uses its pool, which is why package.json pins its version.
 */
export async function bullmqPool(driver: EmbeddedDriver): Promise<PgPool> {
  await withConnection(driver, (connection) =>
    runMigrations({ query: async (text, values) => asPg(await connection.query(text, values)) }),
  );
  const query: PgPool["query"] = (text, values) =>
    inTransaction(driver, "bullmq", async (connection) => asPg(await connection.query(text, values)));

  // BullMQ keeps a client for as long as it listens, so a client must not hold the only connection.
  async function connect(): Promise<PgPoolClient> {
    const client = new EventEmitter();
    const forward = (notification: Notification): boolean => client.emit("notification", notification);
    driver.notifications.on("notification", forward);
    return Object.assign(client, { query, release: () => void driver.notifications.off("notification", forward) });
  }

  return Object.assign(new EventEmitter().setMaxListeners(0), { query, connect, end: async () => {} });
}
