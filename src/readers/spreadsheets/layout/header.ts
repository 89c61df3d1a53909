import { oneLine } from "../../../text/clean.ts";
import type { Cell, Column } from "../../reading.ts";
import { isValue, isWords } from "../cells/kind.ts";
import { isUnit } from "../cells/numbers.ts";
import { filled, type Sheet } from "../sheet.ts";
import { findHeaderRow } from "./header-row.ts";
import { isLabels, isTimeline } from "./rows.ts";

export type Heading = Omit<Column, "type">;

export interface Header {
  /** The header is `rows.slice(start, end)`. */
  start: number;
  end: number;
  headings: Heading[];
  /** The columns that hold values. */
  values: number[];
  /** How many columns to the left of their data the names stand. */
  shift: number;
  warnings: string[];
}

/** Enough rows to see past a long preamble, and to tell what each column holds. */
const SAMPLE_ROWS = 300;
const MAX_LEVELS = 4;

/** Reads the header at the top of `rows`, which may have groups above the names, and units or labels below them. */
export function readHeader(sheet: Sheet, rows: number[]): Header {
  const sample = rows.slice(0, SAMPLE_ROWS).map((row) => sheet.row(row));
  const number = (i: number): number => (rows[i] ?? 0) + 1;
  const adjoins = (i: number): boolean => i > 0 && i < sample.length && number(i) - number(i - 1) === 1;
  const { at, verdict, values } = findHeaderRow(sample, (i) => !adjoins(i));
  if (verdict === "data") {
    const warning = `Row ${number(at)} looks like data, so the columns have no names. Add a row of names above it.`;
    return { start: at, end: at, headings: [], values, shift: 0, warnings: [warning] };
  }
  const warnings =
    verdict === "doubtful"
      ? [
          `Row ${number(at)} was read as the header, although it holds numbers. If it is data, add a row of names above it.`,
        ]
      : [];

  const width = sample
    .slice(at)
    .reduce((widest, cells) => Math.max(widest, cells.findLastIndex((cell) => cell !== null) + 1), 0);
  const left = Math.min(...sample.slice(at).map((cells) => cells.findIndex((cell) => cell !== null)));
  const level = (i: number): Level => ({
    names: Array.from({ length: width }, (_, c) => oneLine(String(sample[i]?.[c] ?? ""))),
    left,
    span: (c) => sheet.span?.(rows[i] ?? 0, c),
  });

  let [start, end] = [at, at + 1];
  let names = spread(level(at));
  while (
    end - start < MAX_LEVELS &&
    adjoins(end) &&
    end < sample.length - 1 &&
    isSubheader(sample[end] ?? [], names, values)
  ) {
    names = join(spread(level(end - 1), level(end).names, names), level(end).names);
    end++;
  }
  while (end - start < MAX_LEVELS && adjoins(start) && isGroupRow(level(start - 1), names)) {
    names = join(spread(level(--start), names), names);
  }

  const headings: Heading[] = names.map((header) => ({ header }));
  if (adjoins(start) && groupsInPairs(level(start - 1), width)) {
    annotate(headings, "label", spread(level(--start), names));
  }
  for (; end - at < MAX_LEVELS && adjoins(end) && end < sample.length - 1; end++) {
    const field = describes(sample[end] ?? [], values);
    if (!field) break;
    annotate(
      headings,
      field,
      level(end).names.map((name) => (field === "unit" ? name.replace(/^[[(](.*)[\])]$/, "$1") : name)),
    );
  }
  const stub =
    adjoins(end) && end < sample.length - 1 ? stubNames(sample[end] ?? [], headings, values, end - start) : [];
  for (const [c, header] of stub.entries()) headings[c] = { header };
  if (stub.length > 0) end++;
  if (adjoins(end) && isFurniture(sample[end] ?? [])) end++;
  if (end - start > 1) warnings.push(`Rows ${number(start)} to ${number(end - 1)} were read together as the header.`);
  const shift = sheet.separator && hasRowNames(sample[at] ?? [], sample.slice(end)) ? 1 : 0;
  if (shift) {
    headings.unshift({ header: "" });
    warnings.push(
      "Every row has one field more than the header, so the first column was read as unnamed row names, as R writes them.",
    );
  }
  return { start, end, headings, values, shift, warnings };
}

interface Level {
  names: string[];
  /** The table's first column. */
  left: number;
  span(column: number): number | undefined;
}

/**
 * Gives each name to all the columns that it stands over. Where no cells are merged, as in a CSV file, a name reaches
 * to the next one, over the columns that have a name `below`.
 */
function spread({ names: own, span }: Level, below?: string[], names = own): string[] {
  const merged = own.some((_, c) => span(c));
  const result = [...names];
  own.forEach((name, c) => {
    if (!name) return;
    const covers = (next: number): boolean => (merged ? next < c + (span(c) ?? 1) : Boolean(below?.[c] && below[next]));
    for (let next = c + 1; next < own.length && !own[next] && covers(next); next++) result[next] = names[c] ?? "";
  });
  return result;
}

/** A cell that is merged down through the header has its name at every level. */
function join(upper: string[], lower: string[]): string[] {
  return lower.map((name, c) => {
    const group = upper[c] ?? "";
    if (`${name} `.startsWith(`${group} `)) return name;
    return ` ${group}`.endsWith(` ${name}`) ? group : `${group} ${name}`.trim();
  });
}

/** Whether `names` fall short without the other row: it names a column that they don't, or tells namesakes apart. */
function completes(other: string[], names: string[]): boolean {
  const distinct = (texts: string[]): number => new Set(texts.filter(Boolean)).size;
  return distinct(join(other, names)) > distinct(names);
}

function isSubheader(cells: Cell[], names: string[], values: number[]): boolean {
  if (!isLabels(cells) || filled(cells) < 2) return false;
  const texts = names.map((_, c) => String(cells[c] ?? ""));
  // A name that is merged downwards shows that the header goes on, whatever the columns hold.
  const continues = names.some((name, c) => name && name === texts[c]);
  const heads = (c: number): boolean => isWords(cells[c]) || (isTimeline(cells) && isValue(cells[c]));
  // A survey's export puts the choices of a question under it, and nothing over or under its own columns of values.
  const listsChoices =
    values.length > 0 &&
    values.every((c) => names[c] && !texts[c]) &&
    names.filter((name, c) => !name && texts[c]).length > 1;
  const unclear = values.filter((c) => !names[c] || names[c] === names[c - 1]);
  const hasOwnLabel = names[0] && texts[0] && names[0] !== names[1] && !values.includes(0) && !isTimeline(cells);
  return (
    completes(texts, names) &&
    (continues || listsChoices || (unclear.length > 0 && unclear.every(heads) && !hasOwnLabel))
  );
}

function isGroupRow(level: Level, names: string[]): boolean {
  const starts = level.names.flatMap((name, c) => (name ? [c] : []));
  // A lone cell that begins where the table does is its title.
  if (starts.length === 1 && (starts[0] ?? 0) <= level.left) return false;
  const groups = starts.filter((c) => level.names[c] !== names[c]);
  if (groups.some((c) => level.names[c]?.endsWith(":"))) return false;
  const merged = groups.filter((c) => level.span(c)).length;
  return merged > 1 || (merged > 0 && merged === groups.length) || completes(spread(level, names), names);
}

/** Whether a row has several names, each over two columns or more. */
function groupsInPairs({ names }: Level, width: number): boolean {
  const starts = names.flatMap((name, c) => (name ? [c] : []));
  return starts.length > 1 && starts.every((c, i) => (starts[i + 1] ?? width) - c > 1 && !names[c]?.endsWith(":"));
}

/** Whether a row under the names gives the columns' units, or their wording as a survey's export does. */
function describes(cells: Cell[], values: number[]): "unit" | "label" | undefined {
  const words = values
    .map((c) => cells[c])
    .filter(isWords)
    .map(String);
  if (words.length === 0 || cells.some(isValue)) return undefined;
  const isMeasure = (text: string): boolean => isUnit(text) || /^[[(].*[\])]$/.test(text);
  const onlyOverValues = filled(cells) === words.length && words.length > 1 && words.length < cells.length;
  if (words.filter(isMeasure).length * 2 >= words.length || onlyOverValues) return "unit";
  const phrases = new Set(words.filter((text) => text.includes(" "))).size;
  return words.length >= 3 && words.length === values.length && phrases * 2 >= words.length ? "label" : undefined;
}

/** Under a header of several rows, pandas names the columns of row labels in a row of their own. */
function stubNames(cells: Cell[], headings: Heading[], values: number[], levels: number): string[] {
  const names = cells.slice(0, filled(cells));
  const fits =
    levels > 1 &&
    names.every(isWords) &&
    values[0] === names.length &&
    values.length === headings.length - names.length;
  // One such word may as well head the first group of rows, unless it is a name from code.
  const isName = names.length > 1 || /^[a-z][a-z\d_]*$/.test(`${names[0]}`);
  return fits && isName && headings.slice(0, names.length - 1).every(({ header }) => !header) ? names.map(String) : [];
}

/** The dashes that a database's client prints under the names, or the row in which Qualtrics gives its own. */
function isFurniture(cells: Cell[]): boolean {
  const texts = cells.filter((cell) => cell !== null).map(String);
  const isRule = texts.every((text) => /^[-=+:]+$/.test(text)) && texts.some((text) => /[-=]{4}|:-|-:/.test(text));
  return isRule || texts.every((text) => text.startsWith('{"ImportId"'));
}

function annotate(headings: Heading[], field: "unit" | "label", texts: string[]): void {
  headings.forEach((heading, c) => {
    if (texts[c] && texts[c] !== heading.header) heading[field] ??= texts[c];
  });
}

/** R writes no header over its row names, so each row has one field more than the header. */
function hasRowNames(header: Cell[], body: Cell[][]): boolean {
  const longer = body.length > 1 && body.every((cells) => cells.length === header.length + 1);
  return (
    longer && body.every((cells) => cells.at(-1) !== null) && new Set(body.map(([name]) => name)).size === body.length
  );
}
