import * as XLSX from "xlsx";
import * as codePages from "xlsx/dist/cpexcel.full.mjs";
import { messageOf } from "../../../errors.ts";
import { checkLimit } from "../../limits.ts";
import type { Cell, Reading, SourceFile } from "../../reading.ts";
import { named, quoted, within } from "../../remarks.ts";
import { passwordError } from "../../zip.ts";
import { tidy } from "../cells/text.ts";
import { mergedSheet } from "../merged-sheet.ts";
import { readSheets } from "../read-sheets.ts";
import type { Sheet } from "../sheet.ts";
import { type NumberFormat, numberFormat } from "./number-formats.ts";

XLSX.set_cptable(codePages);

type FormatOf = (cell: XLSX.CellObject) => NumberFormat;

/** Reads whatever SheetJS knows as a workbook: xlsx, xls, xlsb, ods, and Excel's XML of 2003. */
export function readWorkbook(file: SourceFile): Reading {
  const book = open(file);
  const formats = new Map<string, NumberFormat>();
  const formatOf: FormatOf = ({ z = "" }) => {
    const format = formats.get(String(z)) ?? numberFormat(String(z), Boolean(book.Workbook?.WBProps?.date1904));
    formats.set(String(z), format);
    return format;
  };

  // SheetJS leaves out a sheet that it fails to parse.
  const unread = book.SheetNames.filter((title) => !book.Sheets[title]).map(quoted);
  if (unread.length === book.SheetNames.length) throw new Error("none of its sheets can be read");
  if (hasPlaceholders(book)) for (const cell of formulasOf(book)) cell.t = "z";
  const sheets = book.SheetNames.map((title) =>
    readWorksheet(file.name, tidy(title) ?? "", book.Sheets[title] ?? {}, formatOf),
  );
  const reading = readSheets(
    file.name,
    sheets.map(({ sheet }) => sheet),
  );
  if (unread.length > 0) reading.warnings.push(`What is damaged was left out: ${named("sheet", unread)}.`);
  const hidden = book.SheetNames.filter((_, i) => book.Workbook?.Sheets?.[i]?.Hidden && sheets[i]?.sheet.length);
  if (hidden.length > 0) reading.warnings.push(`What is hidden was read too: ${named("sheet", hidden.map(quoted))}.`);
  for (const { sheet, comments, warnings } of sheets) {
    reading.warnings.push(...within(sheets.length > 1 ? sheet.title : undefined, warnings));
    if (comments.length > 0)
      reading.sections.push({ headings: [sheet.title ?? "", "Comments"], text: comments.join("\n\n") });
  }
  const modified = new Date(book.Props?.ModifiedDate ?? Number.NaN);
  return modified.getTime() > 0 ? { ...reading, modified: modified.toISOString() } : reading;
}

function open({ name, bytes }: SourceFile): XLSX.WorkBook {
  try {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return XLSX.read(buffer, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      sheetStubs: true,
      UTC: true,
    });
  } catch (error) {
    throw /password|encrypt/i.test(messageOf(error)) ? passwordError(name) : error;
  }
}

function formulasOf({ Sheets }: XLSX.WorkBook): XLSX.CellObject[] {
  return Object.values(Sheets).flatMap((sheet) =>
    ((sheet["!data"] ?? []) as XLSX.CellObject[][]).flatMap((cells) => cells.filter((cell) => cell?.f)),
  );
}

/** Libraries such as XlsxWriter save 0 as every formula's result, and ask Excel to calculate when it opens the file. */
function hasPlaceholders(book: XLSX.WorkBook): boolean {
  const { CalcPr } = (book.Workbook ?? {}) as { CalcPr?: { fullCalcOnLoad?: string } };
  return /^(1|true)$/.test(`${CalcPr?.fullCalcOnLoad}`) && formulasOf(book).every(({ v }) => !v);
}

function readWorksheet(
  name: string,
  title: string,
  source: XLSX.WorkSheet,
  formatOf: FormatOf,
): { sheet: Sheet; comments: string[]; warnings: string[] } {
  const data: (XLSX.CellObject | undefined)[][] = source["!data"] ?? [];
  const grid: Cell[][] = [];
  const [comments, errors, uncalculated]: [string[], string[], string[]] = [[], [], []];
  let size = 0;
  // `forEach` passes over the holes, so a sheet costs what it holds and not what it declares.
  data.forEach((cells, r) => {
    const row: Cell[] = [];
    cells.forEach((cell, c) => {
      if (!cell) return;
      const address = (): string => XLSX.utils.encode_cell({ r, c });
      if (cell.t === "e") errors.push(address());
      else if (cell.f && (cell.t === "z" || cell.v === undefined)) uncalculated.push(address());
      for (const comment of cell.c ?? []) comments.push(`${address()}: ${comment.t}`);
      const value = cellValue(cell, formatOf);
      if (value === null) return;
      while (row.length < c) row.push(null);
      row.push(value);
    });
    size += row.length;
    checkLimit(name, "cells", size);
    if (row.length > 0) grid[r] = row;
  });
  checkLimit(name, "rows", grid.length);

  const merges = (source["!merges"] ?? []).map(({ s, e }) => ({
    row: s.r,
    column: s.c,
    rows: e.r - s.r + 1,
    columns: e.c - s.c + 1,
  }));
  const { sheet, warnings } = mergedSheet(grid, merges);
  if (errors.length > 0) warnings.push(`Errors such as #N/A were read as blank: ${named("cell", errors)}.`);
  if (uncalculated.length > 0) {
    warnings.push(
      `Formulas that were saved without their results were read as blank: ${named("cell", uncalculated)}. Open the file in a spreadsheet program and save it again.`,
    );
  }
  const format: Sheet["format"] = (rows, column) => {
    const used = new Set(
      rows.map((row) => data[row]?.[column]).flatMap((cell) => (cell?.t === "n" ? [formatOf(cell)] : [])),
    );
    const units = [...new Set([...used].flatMap(({ unit }) => unit ?? []))];
    if (units.length > 1)
      warnings.push(
        `Column ${XLSX.utils.encode_col(column)} mixes amounts in ${units.join(" and ")}, which a sum adds as they are.`,
      );
    const label = [...used].every((other) => other.label) && [...used][0]?.label;
    return { ...(units.length === 1 && { unit: units[0] }), ...(label && { label }) };
  };
  return { sheet: { ...sheet, title, format }, comments, warnings };
}

function cellValue(cell: XLSX.CellObject, formatOf: FormatOf): Cell {
  const { t: type, v: value } = cell;
  if (type === "e" || type === "z" || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? formatOf(cell).read(value) : null;
  if (value instanceof Date) return value.toJSON();
  return typeof value === "boolean" ? value : tidy(value);
}
