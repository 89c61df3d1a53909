import type { Cell, Section, Table } from "../../readers/reading.ts";
import { oneLine, plural } from "../../text/clean.ts";
import type { StoredColumn } from "../table.ts";
import { contentsOf, headerOf } from "./outline.ts";

/** About 120 passages. The rows of a larger table are reached through SQL alone. */
const MOST_ROW_CHARACTERS = 100_000;
/** Search is the only way to find a row by what its prose is about, so prose counts for less against that limit. */
const PROSE_WEIGHT = 0.05;
const PROSE_WORDS = 8;
const MOST_QUESTIONS = 5_000;

/** A table for search to find: its description, and its rows if they have words and are not too many. */
export function tableSections(table: Table, columns: StoredColumn[]): Section[] {
  const lines = columns.map((column) => {
    const name = column.label ? `${headerOf(column)} (${column.label})` : headerOf(column);
    return `- ${[name, contentsOf(column)].filter(Boolean).join(": ")}`;
  });
  const size = `A table of ${plural(table.rows.length, "row")} and ${plural(columns.length, "column")}:`;
  const totals = table.totals.map((row) => `Total row: ${rowText(row, columns)}`);
  const rows = questionColumn(table, columns) < 0 ? rowLines(table, columns) : [];
  return [
    [size, ...lines],
    [...rows, ...totals],
  ]
    .filter((block) => block.length > 0)
    .map((block) => ({ text: block.join("\n"), headings: headingsOf(table) }));
}

/** What a table has that reads as a document does, and so may be quoted: its notes, and the answers of a FAQ. */
export function proseSections(table: Table, columns: StoredColumn[]): Section[] {
  const headings = headingsOf(table);
  const notes = table.notes.length > 0 ? [{ text: table.notes.join("\n\n"), headings }] : [];
  const question = questionColumn(table, columns);
  if (question < 0) return notes;
  const answers = Array.from(table.rows, (row) => ({
    text: row.filter((cell, i) => i !== question && cell !== null).join("\n\n"),
    headings: [...headings, oneLine(String(row[question] ?? ""))],
  }));
  return [...notes, ...answers];
}

const headingsOf = ({ title }: Table): string[] => (title ? [title] : []);

function questionColumn({ rows }: Table, columns: StoredColumn[]): number {
  const answered = columns.some(({ header }) => /^(a|answers?|responses?|reply)$/i.test(header));
  if (!answered || rows.length > MOST_QUESTIONS) return -1;
  // A survey asks a few questions many times over; a FAQ asks each once.
  return columns.findIndex(
    ({ values, distinct = 0 }) =>
      distinct > rows.length / 2 && values.filter((value) => /[?？]$/.test(`${value}`)).length > values.length / 2,
  );
}

function rowLines({ rows }: Table, columns: StoredColumn[]): string[] {
  if (!columns.some(({ type }) => type === "text")) return [];
  let room = MOST_ROW_CHARACTERS;
  const lines: string[] = [];
  for (const row of rows) {
    const line = rowText(row, columns);
    const prose = row.filter((cell) => `${cell}`.split(" ", PROSE_WORDS).length === PROSE_WORDS).join("").length;
    room -= Math.max(0, line.length - prose) + prose * PROSE_WEIGHT;
    // Some of the rows would pass for all of them.
    if (room < 0) return [];
    lines.push(line);
  }
  return lines;
}

/** Each cell stands with its header, so that a passage makes sense wherever it was cut. */
function rowText(row: Cell[], columns: StoredColumn[]): string {
  return columns
    .flatMap((column, i) => {
      const cell = row[i] ?? null;
      if (cell === null) return [];
      const unit = column.unit ? ` ${column.unit}` : "";
      return `${headerOf(column)}: ${column.valueLabels?.[`${cell}`] ?? oneLine(`${cell}${unit}`)}`;
    })
    .join("; ");
}
