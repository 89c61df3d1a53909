import { KbError } from "../../errors.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import { checkLimit } from "../limits.ts";
import type { Cell, Reading } from "../reading.ts";
import { named, within } from "../remarks.ts";
import { type Built, buildTable } from "./build-table.ts";
import { bodyLength } from "./layout/footer.ts";
import { readHeader } from "./layout/header.ts";
import { findParts, type Part } from "./layout/parts.ts";
import { sameCells } from "./layout/rows.ts";
import { filled, rowNumbers, rowText, type Sheet } from "./sheet.ts";

const TITLE_LENGTH = 60;
const NOTES_SHEET =
  /\b(notes?|read ?me|about|info(rmation)?|instructions|cover|intro(duction)?|disclaimer|hinweise)\b/i;

/** Finds the tables in each sheet. */
export function readSheets(name: string, sheets: Sheet[]): Reading {
  const reading: Reading = { sections: [], tables: [], warnings: [] };
  for (const sheet of sheets) {
    const parts = findParts(sheet);
    checkLimit(name, "tables", reading.tables.length + parts.length);
    const warnings = parts.length > 1 ? [`${parts.length} separate tables were found.`] : [];
    for (const [i, part] of parts.entries()) {
      const text = proseOf(part);
      if (text) {
        reading.sections.push({ text, headings: [sheet.title ?? ""] });
        continue;
      }
      const built = readPart(name, part);
      const title = [sheet.title, parts.length > 1 && (ownTitle(part) ?? i + 1)].filter(Boolean).join(" ");
      reading.tables.push({ ...(title && { title }), ...built.table });
      warnings.push(...built.warnings);
    }
    reading.warnings.push(...within(sheets.length > 1 ? sheet.title : undefined, warnings));
  }
  if (reading.tables.length + reading.sections.length > 0) return reading;
  throw new KbError("no-table", `${name} is empty. Check that it was saved or exported in full.`);
}

function ownTitle({ sheet, rows: [top = 0] }: Part): string | undefined {
  const cells = sheet.row(top);
  return filled(cells) === 1 ? truncate(oneLine(rowText(cells)), TITLE_LENGTH) : undefined;
}

/** The text of a workbook's sheet that has no table: a single cell, or a column of lines on a page of notes. */
function proseOf({ sheet, rows }: Part): string | undefined {
  if (!sheet.title || (rows.length > 1 && !NOTES_SHEET.test(sheet.title))) return undefined;
  const lines = rows.map(sheet.row);
  return lines.every((cells) => filled(cells) === 1) ? lines.map(rowText).join("\n\n") : undefined;
}

function readPart(name: string, { sheet, rows, remarks }: Part): Built {
  const { start, end, headings, values, shift, warnings } = readHeader(sheet, rows);
  const width = headings.filter(({ header }) => header).length || filled(sheet.row(rows[end] ?? 0));
  const length = end + bodyLength(sheet, rows.slice(end), values, width);
  const noteRows = [...remarks, ...rows.slice(0, start), ...rows.slice(length)].sort((a, b) => a - b);
  const { body, repeated, uneven } = sortRows(
    sheet,
    rows.slice(start, end).map(sheet.row),
    rows.slice(end, length),
    shift,
  );

  const report = (what: string, listed: number[]): void => {
    if (listed.length > 0) warnings.push(`${what}: ${named("row", rowNumbers(listed))}.`);
  };
  report("Titles and notes are kept beside the table, not in it", noteRows);
  report("The header is repeated, and was read only once", repeated);
  report("Values may be in the wrong columns where a row has more or fewer fields than the header", uneven);
  if (body.length === 0) warnings.push("There is a header, but no row below it.");

  const built = buildTable(name, sheet, headings, body);
  const notes = [...new Set(noteRows.map((row) => rowText(sheet.row(row)))), ...built.table.notes];
  return { table: { ...built.table, notes }, warnings: [...warnings, ...built.warnings] };
}

/** Picks out the rows that repeat the header, and those of a text file that don't fit under it. */
function sortRows(
  sheet: Sheet,
  header: Cell[][],
  rows: number[],
  shift: number,
): Record<"body" | "repeated" | "uneven", number[]> {
  const names = header.filter((cells) => filled(cells) > 1);
  const [body, repeated, uneven]: [number[], number[], number[]] = [[], [], []];
  const least = shift + Math.max(...header.map((cells) => cells.findLastIndex((cell) => cell !== null) + 1));
  const most = shift + Math.max(...header.map((cells) => cells.length));
  for (const row of rows) {
    const cells = sheet.row(row);
    (names.some((other) => sameCells(other, cells)) ? repeated : body).push(row);
    const fits = cells.length >= least && (cells.length <= most || filled(cells.slice(most)) === 0);
    if (!fits && sheet.separator && header.length > 0) uneven.push(row);
  }
  return { body, repeated, uneven };
}
