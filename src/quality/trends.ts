// The digest's figures, taken for each day or week, and for each channel, model or prompt version.
import { DateTime } from "luxon";
import { type Queryable, sql } from "../store/database.ts";
import { type Dimension, during, type Figures, figuresFor, groupOf, inSlice, type Slice } from "./figures.ts";
import type { Period } from "./time.ts";

export interface Trend {
  step: Step;
  /** Oldest first. */
  points: (Figures & Period)[];
}

export interface Group {
  name: string;
  questions: number;
}

const STEPS = ["hour", "day", "week", "month"] as const;
type Step = (typeof STEPS)[number];

const MOST_POINTS = 31;

/** Today and the days before it, whole on the zone's clocks, and as many days before those. */
export function lastDays(days: number, zone: string, now: Date): { period: Period; before: Period } {
  const start = DateTime.fromJSDate(now, { zone }).startOf("day");
  const midnight = (daysAgo: number): Date => start.minus({ days: daysAgo }).toJSDate();
  return {
    period: { from: midnight(days - 1), to: midnight(-1) },
    before: { from: midnight(2 * days - 1), to: midnight(days - 1) },
  };
}

/**
 * Cuts the slice where the zone's hours, days, weeks or months begin: the finest of which it holds at most `most`.
 * Those that begin after `now` are left out.
 */
export async function figuresOverTime(
  db: Queryable,
  slice: Slice,
  zone: string,
  now: Date,
  most = MOST_POINTS,
): Promise<Trend> {
  const [from, end] = [DateTime.fromJSDate(slice.from, { zone }), DateTime.fromJSDate(slice.to, { zone })];
  const step = STEPS.find((unit) => end.diff(from, unit).as(unit) <= most) ?? "month";
  const points: Trend["points"] = [];
  for (let start = from; start < end && start.toJSDate() <= now; ) {
    const next = DateTime.min(start.startOf(step).plus({ [step]: 1 }), end);
    const period = { from: start.toJSDate(), to: next.toJSDate() };
    points.push({ ...period, ...(await figuresFor(db, { ...slice, ...period })) });
    start = next;
  }
  return { step, points };
}

/** The channels, models or prompt versions that were asked in the slice, the busiest first. */
export function groupsIn(db: Queryable, slice: Slice, dimension: Dimension): Promise<Group[]> {
  return db.query<Group>(sql`
    select ${groupOf(dimension, slice.viewer)} as name, count(*)::int as questions from footnote.answers a
    where ${inSlice(slice)} and ${during(sql`a.asked_at`, slice)} group by 1 order by 2 desc, 1`);
}

export async function figuresBy(
  db: Queryable,
  slice: Slice,
  dimension: Dimension,
  groups: Group[],
): Promise<(Figures & Group)[]> {
  const rows: (Figures & Group)[] = [];
  for (const { name } of groups) rows.push({ name, ...(await figuresFor(db, { ...slice, [dimension]: name })) });
  return rows;
}
