// Stretches of the calendar.
import type { Period } from "./mention.ts";

export type Span = Extract<Period, { from: string }>;

export const iso = (year: number, month: number, day = 1): string =>
  new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);

export function months(name: string, year: number, first: number, count: number): Span {
  return { name, from: iso(year, first), until: iso(year, first + count) };
}

export function inYear({ name, unit, first, last }: Exclude<Period, Span>, year: number): Span {
  const length = unit === "quarter" ? 3 : 1;
  return months(`${name} ${year}`, year, (first - 1) * length + 1, (last - first + 1) * length);
}

/** From the start of one to the end of the other. In "August to October 2026" the year is that of both. */
export function spanning(start: Period, end: Period): Period | undefined {
  const name = `${start.name} to ${end.name}`;
  if (!("from" in end))
    return "unit" in start && end.unit === start.unit && start.first <= end.last
      ? { ...start, name, last: end.last }
      : undefined;
  const { from } = "from" in start ? start : inYear(start, Number(end.from.slice(0, 4)));
  return from < end.until ? { name, from, until: end.until } : undefined;
}
