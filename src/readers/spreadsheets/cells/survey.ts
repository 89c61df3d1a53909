import type { Cell } from "../../reading.ts";
import { quoted } from "../../remarks.ts";
import { type DayOrder, parseDate, parseTime, type WrittenDate } from "./dates.ts";
import { type DecimalMark, parseNumber, type WrittenNumber } from "./numbers.ts";
import { meansNoValue, parseBoolean } from "./text.ts";

export type Kind = "number" | "date" | "time" | "boolean" | "words";

/** Something that a cell can show about its column. */
export type Sign =
  | Kind
  | `not ${DecimalMark | DayOrder}`
  | "two readings"
  | `fraction if ${DecimalMark}`
  | "unit"
  | "other unit"
  | "no unit"
  | "not accounting"
  | "not a day count"
  | "rounded"
  | "time of day"
  | "clock"
  | "short year"
  | "zone"
  | "leading zero"
  | "long digits"
  | "no value";

/** What the cells of one column have shown so far. It keeps one example of each sign, and no cells. */
export interface Survey {
  counts: Record<Kind, number>;
  seen: Map<Sign, { cell: Cell; row: number }>;
  unit?: string;
}

// Excel's day counts for 1954 and 2064.
const DAY_COUNTS = { from: 20_000, to: 60_000 };

export const newSurvey = (): Survey => ({
  counts: { number: 0, date: 0, time: 0, boolean: 0, words: 0 },
  seen: new Map(),
});

export function example({ seen }: Survey, sign: Sign): string | undefined {
  const first = seen.get(sign);
  return first && `${quoted(first.cell)} in row ${first.row + 1}`;
}

export function observe(survey: Survey, cell: Exclude<Cell, null>, row: number): void {
  const see = (sign: Sign): void => {
    if (!survey.seen.has(sign)) survey.seen.set(sign, { cell, row });
  };
  const kind = examine(survey, cell, see);
  if (kind && survey.counts[kind]++ === 0) see(kind);
}

type See = (sign: Sign) => void;

function examine(survey: Survey, cell: Exclude<Cell, null>, see: See): Kind | undefined {
  if (typeof cell === "boolean") return "boolean";
  if (typeof cell === "number") {
    if (Math.abs(cell) > Number.MAX_SAFE_INTEGER) see("rounded");
    return examineNumber(survey, { point: cell, comma: cell }, see);
  }
  const number = parseNumber(cell);
  if (number) return examineNumber(survey, number, see);
  const date = parseDate(cell);
  if (date) return examineDate(date, see);
  if (parseTime(cell)) {
    if (!/^[1-9]\d?:\d\d$/.test(cell)) see("clock");
    return "time";
  }
  if (parseBoolean(cell) !== undefined) return "boolean";
  if (meansNoValue(cell)) return void see("no value");
  if (/^\d+$/.test(cell)) see(cell.startsWith("0") ? "leading zero" : "long digits");
  return "words";
}

function examineNumber(survey: Survey, { point, comma, unit, accounting }: WrittenNumber, see: See): Kind {
  if (point === undefined) see("not point");
  else if (!Number.isSafeInteger(point)) see("fraction if point");
  if (comma === undefined) see("not comma");
  else if (!Number.isSafeInteger(comma)) see("fraction if comma");
  if (point !== undefined && comma !== undefined && point !== comma) see("two readings");
  if (!accounting) see("not accounting");
  if (!(point && point >= DAY_COUNTS.from && point <= DAY_COUNTS.to)) see("not a day count");
  if (unit) {
    survey.unit ??= unit;
    see(unit === survey.unit ? "unit" : "other unit");
  } else if (point || comma) see("no unit");
  return "number";
}

function examineDate({ dayFirst, monthFirst, shortYear, zoned }: WrittenDate, see: See): Kind {
  if (!dayFirst) see("not dayFirst");
  else if (!monthFirst) see("not monthFirst");
  else if (dayFirst !== monthFirst) see("two readings");
  if (/T(?!00:00:00$)/.test(dayFirst ?? monthFirst ?? "")) see("time of day");
  if (shortYear) see("short year");
  if (zoned) see("zone");
  return "date";
}
