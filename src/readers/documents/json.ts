import { KbError, messageOf } from "../../errors.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import type { Cell, Reading, Section, SourceFile } from "../reading.ts";
import { tableFromRecords } from "../spreadsheets/build-table.ts";
import { decodeText } from "./decode-text.ts";

type Json = Cell | Json[] | JsonObject;
type JsonObject = { [key: string]: Json };

const DEEPEST = 200;
// Objects this near the top become sections. Deeper ones are written under them, line by line.
const DEEPEST_HEADING = 2;
// Below the top, a shorter list of records is part of the text around it.
const FEWEST_NESTED_ROWS = 10;
// A record with a longer value is an article or an answer, to be quoted and not computed with.
const LONGEST_CELL = 200;
const NAMING_KEY = /^(?:title|name|question|label|subject|id)$/i;
// A string, a comment, a comma before a closing bracket, or a number, which may be one that JSON lacks.
const TOKEN =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|(?![\s\S]))|,(?=\s*[\]}])|NaN|-?Infinity|-?\d[\d.eE+-]*/g;

const isObject = (value: Json): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isCell = (value: Json): value is Cell => typeof value !== "object" || value === null;

/** Lists of flat records become tables, and the rest `key: value` lines under the keys above them. */
export function readJson(file: SourceFile): Reading {
  const { text, warnings } = decodeText(file);
  const reading: Reading = { sections: [], tables: [], warnings };

  function add(value: Json, headings: string[]): void {
    if (isRecords(value, headings.length === 0 ? 2 : FEWEST_NESTED_ROWS)) {
      const headers = [...new Set(value.flatMap(Object.keys))];
      const rows = value.map((record) =>
        headers.map((key) => (Object.hasOwn(record, key) ? (record[key] ?? null) : null)),
      );
      const built = tableFromRecords(file.name, headers, rows);
      reading.tables.push({ ...built.table, title: headings.join(" ") || undefined });
      reading.warnings.push(...built.warnings);
    } else if (isCell(value) || headings.length >= DEEPEST_HEADING) {
      write(linesOf(value, 0, file.name), headings);
    } else {
      const entries = Array.isArray(value)
        ? value.map((item): [string, Json] => [nameOf(item), item])
        : Object.entries(value);
      const isShort = ([, item]: [string, Json]): boolean =>
        isCell(item) || (Array.isArray(item) && item.every(isCell));
      const short = entries.filter(isShort);
      write(
        linesOf(Array.isArray(value) ? short.map(([, item]) => item) : Object.fromEntries(short), 0, file.name),
        headings,
      );
      for (const [key, item] of entries.filter((entry) => !isShort(entry))) add(item, [...headings, key]);
    }
  }

  function write(lines: string[], headings: Section["headings"]): void {
    if (lines.length > 0) reading.sections.push({ text: lines.join("\n"), headings: headings.filter(Boolean) });
  }

  add(withRecords(parse(text, file.name)), []);
  return reading;
}

/** Takes what people save as JSON: comments, trailing commas, Python's NaN, a Markdown fence, or one value a line. */
function parse(text: string, name: string): Json {
  const strict = text.replace(/\r\n?/g, "\n").replace(TOKEN, (token) => {
    if (token === "NaN") return "null";
    // A double would round a long id.
    if (/^-?(?:\d{16,}|Infinity)$/.test(token)) return `"${token}"`;
    return token === "," || token.startsWith("/") ? token.replace(/./g, " ") : token;
  });
  const lines = strict
    .replaceAll("\0", "")
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("```"));
  try {
    const oneEach = lines.length > 1 && lines.every((line) => line.startsWith("{") && line.trimEnd().endsWith("}"));
    return lines.length === 0 ? null : JSON.parse(oneEach ? `[${lines.join(",")}]` : lines.join("\n"));
  } catch (error) {
    throw new KbError(
      "corrupt",
      `${name} is not valid JSON (${oneLine(messageOf(error))}). Mend it, or save it as .txt.`,
    );
  }
}

/** The records of a data frame that pandas wrote by columns, as it does by default, or as `columns` and `data`. */
function withRecords(value: Json): Json {
  if (!isObject(value)) return value;
  const { columns, data, index, ...others } = value;
  if (Array.isArray(columns) && Array.isArray(data) && Object.keys(others).length === 0) {
    const fits = (row: Json): row is Json[] => Array.isArray(row) && row.length === columns.length;
    const numbered = index === undefined || (Array.isArray(index) && index.every((label) => typeof label === "number"));
    const distinct = new Set(columns.map(String)).size === columns.length && columns.every(isCell);
    return numbered && distinct && data.every(fits)
      ? data.map((row) => Object.fromEntries(row.map((cell, c) => [columns[c], cell])))
      : value;
  }
  const byRow = Object.entries(value).flatMap(([key, cells]) => (isObject(cells) ? { key, cells } : []));
  const rows = Object.keys(byRow[0]?.cells ?? {});
  const isFrame =
    byRow.length === Object.keys(value).length &&
    rows[0] === "0" &&
    rows.every((row) => /^\d+$/.test(row)) &&
    byRow.every(({ cells }) => `${Object.keys(cells)}` === `${rows}`);
  return isFrame
    ? rows.map((row) => Object.fromEntries(byRow.map(({ key, cells }) => [key, cells[row] ?? null])))
    : value;
}

function isRecords(value: Json, fewest: number): value is Record<string, Cell>[] {
  if (!Array.isArray(value) || value.length < fewest || !value.every(isObject)) return false;
  const cells = value.flatMap((record) => Object.values(record));
  if (!cells.every(isCell)) return false;
  const texts = cells.filter((cell) => typeof cell === "string");
  const isProse = (cell: string): boolean => cell.length > LONGEST_CELL || /\s\p{L}+[.?!]$/u.test(cell);
  const columns = new Set(value.flatMap(Object.keys)).size;
  return (
    columns > 0 && cells.length >= (columns * value.length) / 4 && texts.filter(isProse).length <= cells.length / 5
  );
}

function nameOf(item: Json): string {
  const name = isObject(item) ? Object.entries(item).find(([key]) => NAMING_KEY.test(key))?.[1] : undefined;
  return typeof name === "string" ? truncate(oneLine(name), LONGEST_CELL) : "";
}

function linesOf(value: Json, depth: number, name: string): string[] {
  if (depth > DEEPEST)
    throw new KbError("too-large", `${name} is nested more than ${DEEPEST} levels deep. Flatten it.`);
  if (isCell(value))
    return String(value ?? "")
      .split("\n")
      .map(oneLine)
      .filter(Boolean);
  const labelled = (label: string, item: Json): string[] => {
    const lines = linesOf(item, depth + 1, name);
    const indented = lines.map((line) => `  ${line}`);
    if (lines.length === 0) return [];
    return isCell(item) || label === "-" ? [`${label} ${lines[0]}`, ...indented.slice(1)] : [label, ...indented];
  };
  return Array.isArray(value)
    ? value.flatMap((item) => labelled("-", item))
    : Object.entries(value).flatMap(([key, item]) => labelled(`${oneLine(key)}:`, item));
}
