import { DAY_MS } from "../../calendar.ts";
import { counting, type Variable } from "../variables.ts";

const EPOCH = Date.UTC(1960, 0, 1);
const CLOCK_ONLY = /^[Hh][HhMmSsaA:._]*$/;

// The months that began after a leap second, from the IERS.
const LEAP_SECONDS = `1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07
  1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07
  2017-01`
  .split(/\s+/)
  .map((month) => Date.parse(month));

const withoutLeapSeconds = (ms: number): number =>
  ms - 1000 * LEAP_SECONDS.filter((leap, i) => ms >= leap + (i + 1) * 1000).length;

const months =
  (length: number) =>
  (count: number): number =>
    Date.UTC(1960, count * length);

const PERIODS: Record<string, (count: number) => number> = {
  // Stata's year has 52 weeks, the first beginning on 1 January.
  w: (count) => Date.UTC(1960 + Math.floor(count / 52), 0, 1 + (((count % 52) + 52) % 52) * 7),
  m: months(1),
  q: months(3),
  h: months(6),
};

/** In Stata a date is a number, and only its display format says so. */
export function withFormat(
  format: string,
  at: Variable["at"],
  rowCount: number,
): Pick<Variable, "type" | "at" | "remark"> {
  const [, unit = "", details = ""] = /^%-?(?:t([cCdwmqh])|(?=d))(.*)/.exec(format) ?? [];
  const period = PERIODS[unit];
  if (period)
    return {
      ...counting("date", at, period),
      remark: "each week, month, quarter or half-year was read as its first day",
    };
  if (unit === "c" && CLOCK_ONLY.test(details) && isWithinDay(at, rowCount)) return { type: "time", at };
  if (unit === "c") return counting("timestamp", at, (ms) => EPOCH + ms);
  if (unit === "C") return counting("timestamp", at, (ms) => withoutLeapSeconds(EPOCH + ms));
  return unit || details ? counting("date", at, (days) => EPOCH + days * DAY_MS) : { type: "number", at };
}

function isWithinDay(at: Variable["at"], rowCount: number): boolean {
  for (let row = 0; row < rowCount; row++) {
    const ms = at(row);
    if (typeof ms === "number" && (ms < 0 || ms >= DAY_MS)) return false;
  }
  return true;
}
