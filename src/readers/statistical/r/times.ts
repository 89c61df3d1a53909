import { DAY_MS } from "../../calendar.ts";
import { counting, type Variable } from "../variables.ts";
import { NA_INTEGER } from "./input.ts";
import { attribute, inherits, namesOf, numbers, type RObject, strings } from "./objects.ts";

type Timing = Pick<Variable, "type" | "at" | "unit" | "remark">;

/** Clocks change on the quarter hour at the finest, so one look-up serves for that long. */
const QUARTER_HOUR_MS = 900_000;

/** What the class of a vector of numbers makes of them. */
export function withClass(vector: RObject, at: Variable["at"]): Timing {
  if (inherits(vector, "Date")) return counting("date", at, (days) => days * DAY_MS);
  if (inherits(vector, "hms") || inherits(vector, "ITime")) return counting("time", at, (seconds) => seconds * 1000);
  if (!inherits(vector, "POSIXct")) return { type: "number", at, unit: strings(attribute(vector, "units"))[0] };
  const [zone = ""] = strings(attribute(vector, "tzone"));
  const toLocal = wallClock(zone);
  const remark = toLocal
    ? `times are those of the zone ${zone}`
    : "times are in UTC, since the file names no zone that is known";
  return {
    ...counting("timestamp", at, (seconds) => (toLocal ?? Number)(seconds * 1000)),
    ...(!/^(UTC|GMT)$/.test(zone) && { remark }),
  };
}

/** A POSIXlt is a list of years, months and so on. */
export function brokenDownTimes(list: RObject & { values: RObject[] }): Timing & { length: number } {
  const parts = ["year", "mon", "mday", "hour", "min", "sec"].map((name) =>
    numbers(list.values[namesOf(list).indexOf(name)]),
  );
  const at = (row: number): number | null => {
    const [year = NA_INTEGER, month, day, hour, minute, second = 0] = parts.map((part) => part[row % part.length]);
    return year === NA_INTEGER ? null : Date.UTC(1900 + year, month, day, hour, minute) + second * 1000;
  };
  return { type: "timestamp", at, length: parts[0]?.length ?? 0 };
}

function wallClock(timeZone: string): ((ms: number) => number) | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  if (format.resolvedOptions().timeZone === "UTC") return Number;
  const offsets = new Map<number, number>();
  const offsetAt = (ms: number): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /([+-])(\d\d):(\d\d)(?::(\d\d))?$/.exec(format.format(ms)) ?? [];
    return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
  return (ms) => {
    if (Number.isNaN(new Date(ms).getTime())) return ms;
    const quarter = Math.floor(ms / QUARTER_HOUR_MS);
    const offset = offsets.get(quarter) ?? offsetAt(ms);
    offsets.set(quarter, offset);
    return ms + offset;
  };
}
