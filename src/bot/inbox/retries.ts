import { isOutage } from "../../runtime/outage.ts";
import type { Entry } from "./inbox.ts";

const [SECOND, MINUTE, HOUR] = [1_000, 60_000, 3_600_000];

/** After this many, the person is told that it failed. An event that kills its process ends here too. */
export const ATTEMPTS_BEFORE_APOLOGY = 3;
/** After this many, their thread seems to take nothing, and they are told in a DM. */
export const ATTEMPTS_BEFORE_DM = 8;

/** For this long an answer is still worth more than an apology, and a vote is worth the wait at any time. */
const OUTAGE_PATIENCE_MS = 15 * MINUTE;
const GIVE_UP = { afterMs: 24 * HOUR, attempts: 12 };

export interface Retry {
  inMs: number;
  /** Whether the attempt that failed counts against the event. */
  counts: boolean;
}

const pause = (tries: number, longest: number): number => Math.min(SECOND * 2 ** (tries - 1), longest);

/** When to try an event again after a failure. Nothing once the platform has taken no word about it for a day. */
export function retryAfter({ event, turns, attempts, ageMs }: Entry, error: unknown): Retry | undefined {
  const patience = event.kind === "message" || event.kind === "command" ? OUTAGE_PATIENCE_MS : GIVE_UP.afterMs;
  if (isOutage(error) && ageMs < patience) return { inMs: pause(turns, 30 * SECOND), counts: false };
  if (attempts >= GIVE_UP.attempts && ageMs > GIVE_UP.afterMs) return undefined;
  return { inMs: pause(attempts, 10 * MINUTE), counts: true };
}
