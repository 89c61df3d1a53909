import { runMigrations } from "bullmq";
import { KbError } from "../../errors.ts";
import { checkOut, createPool } from "../server/pool.ts";
import { keepsSessions } from "../server/pooler.ts";
import { type JobBackend, postgresBackend } from "./backend.ts";
import { withSharedListener } from "./shared-listener.ts";

// One is kept to listen on.
const MOST_CONNECTIONS = 5;
const SUPABASE_TRANSACTION_PORT = "6543";

export async function serverBackend(url: string): Promise<JobBackend> {
  if (new URL(url).port === SUPABASE_TRANSACTION_PORT || !(await keepsSessions(url))) {
    throw new KbError(
      "config",
      "Jobs can't be queued through a transaction pooler. Use a session pooler (Supabase's port 5432), or set REDIS_URL.",
    );
  }
  const pool = createPool(url, {
    max: MOST_CONNECTIONS,
    onConnect: (client) => client.query("set search_path = bullmq"),
  });
  const client = await checkOut(pool);
  await runMigrations(client).finally(() => client.release(true));
  return postgresBackend(withSharedListener(pool));
}
