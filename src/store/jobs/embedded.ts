import { EventEmitter } from "node:events";
import { type PgPool, type PgPoolClient, type PgQueryResult, runMigrations } from "bullmq";
import { type QueryResult, toObjects, withConnection } from "../database.ts";
import type { EmbeddedDriver } from "../embedded/driver.ts";
import type { Notification } from "../embedded/engine.ts";
import { type JobBackend, postgresBackend } from "./backend.ts";

// Only the resident process runs jobs, so any that are active when it starts were cut short. Left to itself, BullMQ
// would take up to a minute to find that out.
const EXPIRE_LOCKS = `
  update job set locked_until_ms = 0, stalled_marked = true where state = 'active';
  delete from meta where field = 'stalled-check'`;

function asPg<Row>(result: QueryResult): PgQueryResult<Row> {
  return { rows: toObjects(result), rowCount: result.rows.length };
}

/**
 * The embedded database in the shape of a `pg` pool, for BullMQ's Postgres backend.
 * This leans on how BullMQ uses its pool, which is why package.json pins its version.
 */
export async function embeddedBackend(driver: EmbeddedDriver, resident: boolean): Promise<JobBackend> {
  await withConnection(driver, (connection) =>
    runMigrations({ query: async (text, values) => asPg(await connection.query(text, values)) }),
  );
  const query: PgPool["query"] = (text, values) =>
    withConnection(driver, async (connection) => asPg(await connection.query(text, values)));
  if (resident) await query(EXPIRE_LOCKS);

  // BullMQ keeps a client for as long as it listens, so a client must not hold the only connection.
  async function connect(): Promise<PgPoolClient> {
    const client = new EventEmitter();
    const forward = (notification: Notification): boolean => client.emit("notification", notification);
    driver.notifications.on("notification", forward);
    return Object.assign(client, { query, release: () => void driver.notifications.off("notification", forward) });
  }

  return postgresBackend(Object.assign(new EventEmitter().setMaxListeners(0), { query, connect, end: async () => {} }));
}
