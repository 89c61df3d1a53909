import { randomBytes } from "node:crypto";
import { once } from "node:events";
import type pg from "pg";
import { checkOut, createPool } from "./pool.ts";

const HEARD_WITHIN_MS = 3_000;

/** False behind a pooler that lends a connection for one transaction at a time, where nobody can LISTEN. */
export async function keepsSessions(url: string): Promise<boolean> {
  const pool = createPool(url);
  const listener = await checkOut(pool);
  try {
    if (await isDirect(listener)) return true;
    const channel = `probe_${randomBytes(6).toString("hex")}`;
    await listener.query(`listen ${channel}`);
    const heard = once(listener, "notification", { signal: AbortSignal.timeout(HEARD_WITHIN_MS) }).then(
      () => true,
      () => false,
    );
    await pool.query(`notify ${channel}`);
    return await heard;
  } finally {
    listener.release(true);
    await pool.end();
  }
}

/** A pooler greets its client with a process id of its own making. */
async function isDirect(client: pg.PoolClient): Promise<boolean> {
  const { rows } = await client.query<{ pid: number }>("select pg_backend_pid() as pid");
  return "processID" in client && rows[0]?.pid === client.processID;
}
