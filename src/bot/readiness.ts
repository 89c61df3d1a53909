import { setTimeout as sleep } from "node:timers/promises";
import type { App } from "../app.ts";
import { sql } from "../store/database.ts";
import type { Adapter } from "./platform.ts";

export interface Readiness {
  ready: boolean;
  /** `started`, `database`, `queue`, each platform whose events this process takes, and `disk` when that is full. */
  checks: Record<string, boolean>;
}

// A server that has gone without closing its connections never answers.
const ANSWER_WITHIN_MS = 5_000;

function succeeds(check: Promise<unknown>): Promise<boolean> {
  const outcome = check.then(() => true).catch(() => false);
  return Promise.race([outcome, sleep(ANSWER_WITHIN_MS, false, { ref: false })]);
}

/** Whether this process can do its part just now, and if not, what is missing. */
export async function readiness(
  { db, jobs, room }: Pick<App, "db" | "jobs" | "room">,
  { isUp, adapters }: { isUp(): boolean; adapters: Adapter[] },
): Promise<Readiness> {
  const [database, queue] = await Promise.all([succeeds(db.query(sql`select 1`)), succeeds(jobs.ping())]);
  const platforms = adapters.map((adapter) => [adapter.platform.name, adapter.isConnected()]);
  const disk = (await room.isGone()) && { disk: false };
  const checks = { started: isUp(), database, queue, ...disk, ...Object.fromEntries(platforms) };
  return { ready: Object.values(checks).every(Boolean), checks };
}
