// Each kind of condition, as SQL and in words.
import pg from "pg";
import { DAY_MS } from "../../../readers/calendar.ts";
import { FRACTION_LABEL } from "../../../readers/reading.ts";
import { headerOf } from "../../../tables/describe/outline.ts";
import { isDated, isNumeric, meansNoAnswer, type StoredColumn, type Value } from "../../../tables/table.ts";
import { formatCell } from "../present.ts";
import type { Period } from "./mention.ts";
import { inYear } from "./periods.ts";

export interface Condition {
  column: StoredColumn;
  sql: string;
  /** Such as `Region is North`. */
  words: string;
  /** A `choice` names several values one by one; a `bound` is one end of a range, and a `range` both. */
  kind: "value" | "choice" | "bound" | "range" | "blank" | "negation";
  /** The values that it lets through, if it names them. */
  values?: Value[];
  /** How long it is, if it is one stretch of time. */
  days?: number;
}

export type Comparison = ">" | ">=" | "<" | "<=";

const COMPARISONS: Record<Comparison, string> = { ">": "over", ">=": "at least", "<": "under", "<=": "at most" };
const LONGEST_LABEL = 40;

export function literal(value: Value): string {
  return typeof value === "string" ? pg.escapeLiteral(value).trim() : String(value);
}

/** The column as an amount, in SQL: a code for "no answer" is blank, so that 99 is not averaged in. */
export function amountOf(column: StoredColumn): string {
  const labelled = isNumeric(column) ? Object.entries(column.valueLabels ?? {}) : [];
  return labelled
    .flatMap(([code, label]) => (meansNoAnswer(label) ? Number(code) : []))
    .filter((code) => code >= Number(column.min) && code <= Number(column.max))
    .reduce((amount, code) => `nullif(${amount}, ${code})`, column.name);
}

/** What a reader knows the column as: a short label says more than a name such as `hh_inc`. */
export function titleOf(column: StoredColumn): string {
  const { label } = column;
  const title =
    label && label.length <= LONGEST_LABEL && !/\d ?[:=]/.test(label) ? label : headerOf(column).replaceAll("_", " ");
  return title.endsWith("?") || title.length > LONGEST_LABEL ? `“${title}”` : title;
}

/** A value as people write it: by its label, or with its unit. */
export function show(
  value: Value,
  { valueLabels, unit, name, label: about }: Pick<StoredColumn, "valueLabels" | "unit" | "name" | "label">,
): string {
  if (about === FRACTION_LABEL && typeof value === "number")
    return `${formatCell(Number((value * 100).toPrecision(12)))}%`;
  const label = Object.entries(valueLabels ?? {}).find(([code]) => code === `${value}`)?.[1];
  if (label !== undefined || !unit || typeof value !== "number") return label ?? formatCell(value, name);
  if (!/^\p{Lu}{0,2}\p{Sc}$/u.test(unit)) return `${formatCell(value)}${unit === "%" ? "" : " "}${unit}`;
  return `${value < 0 ? "-" : ""}${unit}${formatCell(Math.abs(value)).replace(/\.\d$/, "$&0")}`;
}

export const listed = (items: string[], type: "conjunction" | "disjunction" = "conjunction"): string =>
  new Intl.ListFormat("en-GB", { type }).format(items);

export function oneOf(column: StoredColumn, values: Value[], part?: string): Condition {
  const literals = values.map(literal).join(", ");
  const shown = listed(
    values.map((value) => show(value, column)),
    "disjunction",
  );
  return {
    column,
    values,
    kind: values.length > 1 && !part ? "choice" : "value",
    sql: values.length > 1 ? `${column.name} in (${literals})` : `${column.name} = ${literals}`,
    words: `${titleOf(column)} ${part ? `is one with “${part}”` : `is ${shown}`}`,
  };
}

export function compared(column: StoredColumn, comparison: Comparison, number: number): Condition {
  const words = `${titleOf(column)} is ${COMPARISONS[comparison]} ${show(number, column)}`;
  return { column, kind: "bound", sql: `${amountOf(column)} ${comparison} ${number}`, words };
}

export function between(column: StoredColumn, ...ends: [number, number]): Condition {
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const words = `${titleOf(column)} is from ${show(low, column)} to ${show(high, column)}`;
  return { column, kind: "range", sql: `${amountOf(column)} between ${low} and ${high}`, words };
}

export function blank(column: StoredColumn, orZero: boolean): Condition {
  return orZero
    ? { column, kind: "blank", sql: `coalesce(${column.name}, 0) = 0`, words: `${titleOf(column)} is 0 or blank` }
    : { column, kind: "blank", sql: `${column.name} is null`, words: `${titleOf(column)} is blank` };
}

export function negated({ column, sql, words }: Condition): Condition {
  const subject = `${titleOf(column)} is`;
  // A total "excluding travel" still has the rows whose category is blank.
  const not = column.nulls > 0 ? `(${sql}) is not true` : `not (${sql})`;
  return { column, kind: "negation", sql: not, words: `${subject} not${words.slice(subject.length)}` };
}

export type Timing = "in" | "after" | "since" | "before" | "until";

/** Gives nothing where the column can't tell, as a column of years can't tell months. */
export function timed(column: StoredColumn, timing: Timing, period: Period): Condition | undefined {
  const { name, min, max } = column;
  const is = `${titleOf(column)} is`;
  if (!("from" in period)) {
    if (!isDated(column)) return undefined;
    const year = `${min}`.slice(0, 4) === `${max}`.slice(0, 4) ? `${min}`.slice(0, 4) : undefined;
    if (timing !== "in") return year ? timed(column, timing, inYear(period, Number(year))) : undefined;
    return {
      column,
      kind: "range",
      sql: `extract(${period.unit} from ${name}) ${period.first === period.last ? "=" : `between ${period.first} and`} ${period.last}`,
      words: `${is} in ${period.name} ${year ?? "of any year"}`,
    };
  }
  const bounds = [period.from, period.until];
  if (!isDated(column) && !bounds.every((date) => date.endsWith("-01-01"))) return undefined;
  const [from, until] = bounds.map((date) => (isDated(column) ? literal(date) : date.slice(0, 4)));
  const forms: Record<Timing, [string, string]> = {
    in: [
      `${name} >= ${from} and ${name} < ${until}`,
      period.name === period.from || !isDated(column) ? period.name : `in ${period.name}`,
    ],
    after: [`${name} >= ${until}`, `after ${period.name}`],
    since: [`${name} >= ${from}`, `${period.name} or later`],
    before: [`${name} < ${from}`, `before ${period.name}`],
    until: [`${name} < ${until}`, `${period.name} or earlier`],
  };
  return {
    column,
    kind: timing === "in" ? "range" : "bound",
    ...(timing === "in" && { days: (Date.parse(period.until) - Date.parse(period.from)) / DAY_MS }),
    sql: forms[timing][0],
    words: `${is} ${forms[timing][1]}`,
  };
}
