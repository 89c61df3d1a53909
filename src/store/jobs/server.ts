import { type PgPool, runMigrations } from "bullmq";
import { KbError } from "../../errors.ts";
import { checkOut, createPool } from "../server/pool.ts";
import { type JobBackend, postgresBackend } from "./backend.ts";

// Each queue's worker keeps one to listen on, and the rest are shared.
const MOST_CONNECTIONS = 12;
const SUPABASE_TRANSACTION_PORT = "6543";

export async function serverBackend(url: string): Promise<JobBackend> {
  if (new URL(url).port === SUPABASE_TRANSACTION_PORT) {
    throw new KbError(
      "config",
      "Jobs can't be queued through a transaction pooler (port 6543). Use port 5432 in DATABASE_URL, or set REDIS_URL.",
    );
  }
  const pool = createPool(url, {
    max: MOST_CONNECTIONS,
    onConnect: (client) => client.query("set search_path = bullmq"),
  }).setMaxListeners(0);
  const client = await checkOut(pool);
  await runMigrations(client).finally(() => client.release(true));
  return postgresBackend(pool as PgPool);
}
