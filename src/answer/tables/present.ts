import type { Cell } from "../../readers/reading.ts";
import type { Chart } from "../../tables/chart.ts";
import { oneLine, plural, truncate } from "../../text/clean.ts";
import { prose } from "../prose.ts";
import type { TableEvidence } from "./evidence.ts";

export interface Presentation {
  /** Markdown, for a result of several rows. */
  table?: string | undefined;
  chart?: Chart | undefined;
  notes: string[];
}

type Result = Pick<TableEvidence, "columns" | "rows" | "capped">;
type Series = Chart["series"][number];

const SHOWN_ROWS = 25;
const SHOWN_COLUMNS = 8;
const LONGEST_CELL = 120;
const FEWEST_POINTS = 3;
const MOST_BARS = 25;
const MOST_SERIES = 4;
/** Beyond this ratio the smaller series would lie flat on the axis. */
const COMPARABLE_RATIO = 20;

/** Numbers that name something, and so are written without separators and never drawn. */
const NAMING = /(^|[\s_])(year|yr|id|code|zip|no|number|month|quarter|week|day|season)$/i;
const PERIOD = /^(1[6-9]|2[01])\d\d(-\d\d|[- ]Q[1-4]|$)/;

/** A result for people: a table if it has several rows (or `always`), and a chart if they are a series. */
export function present(result: Result, { always = false } = {}): Presentation {
  const { rows, columns, capped } = result;
  const tabular = always || rows.length > 1;
  const notes = [
    capped && `The result was cut off at ${plural(rows.length, "row")}: there are more.`,
    rows.length > SHOWN_ROWS && `The first ${SHOWN_ROWS} of ${plural(rows.length, "row")} are shown.`,
    tabular && columns.length > SHOWN_COLUMNS && `The first ${SHOWN_COLUMNS} columns are shown.`,
  ].filter((note) => note !== false);
  return { table: tabular ? markdownTable(result) : undefined, chart: chartOf(result), notes };
}

export function formatCell(cell: Cell, column = ""): string {
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  if (typeof cell !== "number") return oneLine((cell ?? "").replace(/^(\d{4}-\d\d-\d\d)T(?:00:00:00$|(?=\d))/, "$1 "));
  if (NAMING.test(column) && Number.isInteger(cell)) return String(cell);
  // A file's own decimals are kept; those of a division are not worth reading.
  if (Number(cell.toFixed(6)) === cell) return cell.toLocaleString("en", { maximumFractionDigits: 6 });
  return cell.toLocaleString("en", Math.abs(cell) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 });
}

/** What a file says, as one line of Markdown that shows it and does nothing else. */
export const asText = (untrusted: string): string => oneLine(prose(untrusted));

const heading = (column: string): string => column.replaceAll("_", " ");

function markdownTable({ columns, rows }: Result): string {
  const shown = columns.slice(0, SHOWN_COLUMNS);
  const asCell = (text: string): string => asText(truncate(text, LONGEST_CELL)).replaceAll("|", "\\|");
  const rule = shown.map((_, c) => (rows.some((row) => typeof row[c] === "number") ? "--:" : "---"));
  const body = rows.slice(0, SHOWN_ROWS).map((row) => shown.map((name, c) => asCell(formatCell(row[c] ?? null, name))));
  return [shown.map(heading).map(asCell), rule, ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** A series is a column of different labels, and numbers beside them. Part of one would mislead. */
function chartOf({ columns: [axis = "", ...others], rows, capped }: Result): Chart | undefined {
  const labels = rows.map(([label = null]) => formatCell(label, axis) || "(blank)");
  if (capped || labels.length < FEWEST_POINTS || new Set(labels).size < labels.length) return undefined;
  const overTime = labels.every((label, i) => PERIOD.test(label) && label > (labels[i - 1] ?? ""));
  if (!overTime && labels.length > MOST_BARS) return undefined;

  const numeric = others
    .map((name, c) => ({ name: heading(name), values: rows.map((row) => row[c + 1] ?? null) }))
    .filter((one): one is Series => areNumbers(one.values) && !NAMING.test(one.name));
  const [first] = numeric;
  if (!first) return undefined;
  const size = ({ values }: Series): number => Math.max(...values.map((value) => Math.abs(value ?? 0)));
  const series = numeric
    .filter((one) => size(one) <= size(first) * COMPARABLE_RATIO && size(one) * COMPARABLE_RATIO >= size(first))
    .slice(0, MOST_SERIES);
  const title = `${series.map(({ name }) => name).join(", ")} by ${heading(axis)}`;
  return { kind: overTime ? "line" : "bar", title: title.charAt(0).toUpperCase() + title.slice(1), labels, series };
}

function areNumbers(values: Cell[]): boolean {
  return values.some((value) => value !== null) && values.every((value) => value === null || typeof value === "number");
}
