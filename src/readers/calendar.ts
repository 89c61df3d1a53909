import type { ColumnType } from "./reading.ts";

export type TimeType = Extract<ColumnType, "date" | "timestamp" | "time">;

export const DAY_MS = 86_400_000;

const FIRST_MS = Date.parse("0001-01-01T00:00:00Z");
const LAST_MS = Date.parse("9999-12-31T23:59:59.999Z");

/** A cell for so many milliseconds since 1970. Null outside the years 1 to 9999, which have four digits in ISO 8601. */
export function isoTime(type: TimeType, milliseconds: number): string | null {
  const rounded = Math.round(milliseconds);
  if (!(rounded >= FIRST_MS && rounded <= LAST_MS)) return null;
  const iso = new Date(rounded).toISOString();
  return type === "date" ? iso.slice(0, 10) : iso.slice(type === "time" ? 11 : 0).replace(/(\.000)?Z$/, "");
}
