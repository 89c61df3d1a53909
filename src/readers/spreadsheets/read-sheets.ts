import { KbError } from "../../errors.ts";
import { truncate } from "../../text/clean.ts";
import type { Reading } from "../reading.ts";
import { named, within } from "../remarks.ts";
import { type Built, buildTable } from "./build-table.ts";
import { bodyLength } from "./layout/footer.ts";
import { readHeader } from "./layout/header.ts";
import { findParts, type Part } from "./layout/parts.ts";
import { sameCells } from "./layout/rows.ts";
import { filled, rowNumbers, rowText, type Sheet } from "./sheet.ts";

const TITLE_LENGTH = 60;

/** Finds the tables in each sheet. A sheet with a single cell is text. */
export function readSheets(name: string, sheets: Sheet[]): Reading {
  const reading: Reading = { sections: [], tables: [], warnings: [] };
  for (const sheet of sheets) {
    const parts = findParts(sheet);
    const warnings = parts.length > 1 ? [`${parts.length} separate tables were found.`] : [];
    parts.forEach((part, i) => {
      const first = part.sheet.row(part.rows[0] ?? 0);
      if (sheet.title && part.rows.length === 1 && filled(first) === 1) {
        reading.sections.push({ text: rowText(first), headings: [sheet.title] });
        return;
      }
      const built = readPart(name, part);
      const own = parts.length > 1 && (filled(first) === 1 ? truncate(rowText(first), TITLE_LENGTH) : String(i + 1));
      const title = [sheet.title, own].filter(Boolean).join(" ");
      reading.tables.push({ ...(title && { title }), ...built.table });
      warnings.push(...built.warnings);
    });
    reading.warnings.push(...within(sheets.length > 1 ? sheet.title : undefined, warnings));
  }
  if (reading.tables.length + reading.sections.length > 0) return reading;
  throw new KbError("no-table", `${name} is empty. Check that it was saved or exported in full.`);
}

function readPart(name: string, { sheet, rows, remarks }: Part): Built {
  const { start, end, headings, values, warnings } = readHeader(sheet, rows);
  const width = headings.filter(({ header }) => header).length || filled(sheet.row(rows[end] ?? 0));
  const length = end + bodyLength(sheet, rows.slice(end), values, width);
  const noteRows = [...remarks, ...rows.slice(0, start), ...rows.slice(length)].sort((a, b) => a - b);
  const { body, repeated, uneven } = sortRows(sheet, rows.slice(start, end), rows.slice(end, length), headings.length);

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

function sortRows(
  sheet: Sheet,
  header: number[],
  rows: number[],
  width: number,
): Record<"body" | "repeated" | "uneven", number[]> {
  const names = header.map(sheet.row).filter((cells) => filled(cells) > 1);
  const [body, repeated, uneven]: [number[], number[], number[]] = [[], [], []];
  const fields = names.at(-1)?.findLastIndex((cell) => cell !== null) ?? 0;
  const room = Math.max(
    ...header.map((row) => sheet.row(row).length),
    sheet.row(rows[0] ?? 0).length === width ? width : 0,
  );
  for (const row of rows) {
    const cells = sheet.row(row);
    (names.some((other) => sameCells(other, cells)) ? repeated : body).push(row);
    if (sheet.separator && width > 0 && (cells.length <= fields || filled(cells.slice(room)) > 0)) uneven.push(row);
  }
  return { body, repeated, uneven };
}
