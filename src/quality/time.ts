import { DateTime } from "luxon";
import { type Queryable, sql } from "../store/database.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** From `from` up to, but not including, `to`. */
export interface Period {
  from: Date;
  to: Date;
}

export const after = (time: Date, ms: number): Date => new Date(time.getTime() + ms);
export const before = (time: Date, ms: number): Date => after(time, -ms);

/** Seven days on the zone's clocks, which are an hour more or less when those change. */
export function weekUpTo(to: Date, zone: string): Period {
  return { from: DateTime.fromJSDate(to, { zone }).minus({ weeks: 1 }).toJSDate(), to };
}

/** Such as `2026-W52`. These sort as their weeks do. */
export const weekName = (time: DateTime): string => time.toFormat("kkkk-'W'WW");

/** True for one caller only, among all processes. Do the week's work in the same transaction. */
export async function claimWeek(tx: Queryable, task: string, week: string): Promise<boolean> {
  const claimed = await tx.query(sql`
    insert into footnote.weekly_runs (task, week) values (${task}, ${week}) on conflict do nothing returning week`);
  return claimed.length > 0;
}
