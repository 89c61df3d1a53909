import { randomUUID } from "node:crypto";
import { KbError } from "../../errors.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import type { Source } from "./source.ts";

// A process that dies frees its source within this time.
const LEASE_SECONDS = 60;
const UNTIL = sql`now() + make_interval(secs => ${LEASE_SECONDS})`;

/** A condition that nobody holds a source's lease. */
export const IS_FREE: Sql = sql`(leased_until is null or leased_until < now())`;

/**
 * Keeps other processes from syncing or removing a source while `work` runs. One that was out of touch for a whole lease
 * may have lost it: `lost` is then aborted, with the error to stop on.
 */
export async function withLease<T>(
  db: Queryable,
  { id, name }: Source,
  work: (lost: AbortSignal) => Promise<T>,
): Promise<T> {
  const holder = randomUUID();
  const busy = new KbError("busy", `${name} is being synced just now. Try again in a minute.`);
  const taken = await db.query(sql`
    update footnote.sources set leased_until = ${UNTIL}, lease_holder = ${holder}
    where id = ${id} and ${IS_FREE} returning id`);
  if (taken.length === 0) throw busy;

  const own = sql`id = ${id} and lease_holder = ${holder}`;
  const lost = new AbortController();
  async function renew(): Promise<void> {
    const held = await db.query(sql`update footnote.sources set leased_until = ${UNTIL} where ${own} returning id`);
    if (held.length === 0) lost.abort(busy);
  }
  // If the database is down, the work itself fails and says so.
  const renewal = setInterval(() => renew().catch(() => {}), (LEASE_SECONDS * 1000) / 3);
  try {
    return await work(lost.signal);
  } finally {
    clearInterval(renewal);
    await db.query(sql`update footnote.sources set leased_until = null, lease_holder = null where ${own}`);
  }
}
