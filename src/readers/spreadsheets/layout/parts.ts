// A sheet may hold several tables, one below or beside the other.
import type { Cell } from "../../reading.ts";
import { parseDate } from "../cells/dates.ts";
import { isWords } from "../cells/kind.ts";
import { parseNumber } from "../cells/numbers.ts";
import { filled, type Sheet } from "../sheet.ts";
import { isLabels, isTimeline, sameCells, valueColumns } from "./rows.ts";

/** The rows of one table with its titles and notes, none of them blank, and rows nearby that are only remarks. */
export interface Part {
  sheet: Sheet;
  rows: number[];
  remarks: number[];
}

/** A longer sheet is an export, not a layout. */
const MAX_LAID_OUT_ROWS = 20_000;
const MAX_TITLE_ROWS = 6;
const MAX_REMARK_ROWS = 15;
const COMPARED_ROWS = 5;

export function findParts(whole: Sheet): Part[] {
  return sideBySide(whole).flatMap((sheet) => {
    const blocks = stacked(sheet);
    const tables = blocks.filter((rows) => !isRemarks(rows.slice(0, MAX_REMARK_ROWS + 1).map(sheet.row)));
    if (tables.length === 0) return blocks.map((rows) => ({ sheet, rows, remarks: [] }));
    const parts: Part[] = tables.map((rows) => ({ sheet, rows, remarks: [] }));
    let next = 0;
    for (const rows of blocks) {
      if (rows === tables[next]) next++;
      else parts[Math.min(next, parts.length - 1)]?.remarks.push(...rows);
    }
    return parts;
  });
}

function usedRows(sheet: Sheet): number[] {
  const rows: number[] = [];
  for (let row = 0; row < sheet.length; row++) if (filled(sheet.row(row)) > 0) rows.push(row);
  return rows;
}

/** Splits where a blank row is followed by a new header, with or without titles above it. */
function stacked(sheet: Sheet): number[][] {
  const rows = usedRows(sheet);
  const gaps = rows.flatMap((row, i) => (i > 0 && row - (rows[i - 1] ?? 0) > 1 ? [i] : []));
  const doubleSpaced = gaps.length > MAX_TITLE_ROWS && gaps.length * 2 > rows.length;
  const cells = (from: number, to: number): Cell[][] => rows.slice(from, to).map(sheet.row);
  const several = (row: Cell[]): boolean => filled(row) > 1;

  const starts = [0];
  for (const gap of doubleSpaced ? [] : gaps) {
    const start = starts.at(-1) ?? 0;
    const ahead = cells(gap, gap + MAX_TITLE_ROWS + COMPARED_ROWS);
    const titles = ahead.findIndex(several);
    const [header, ...below] = ahead.slice(titles);
    if (titles < 0 || titles > MAX_TITLE_ROWS || !header || !isLabels(header) || !below.some(several)) continue;
    const above = cells(Math.max(start, gap - MAX_TITLE_ROWS - COMPARED_ROWS), gap)
      .filter(several)
      .slice(-COMPARED_ROWS);
    // The same header again, with no title of its own, is a page break.
    const again =
      titles === 0 && cells(start, Math.min(gap, start + MAX_TITLE_ROWS)).some((row) => sameCells(row, header));
    if (above.length > 1 && !again && breaksWith(above, header, below)) starts.push(gap);
  }
  return rows.length === 0 ? [] : starts.map((start, i) => rows.slice(start, starts[i + 1]));
}

function breaksWith(above: Cell[][], header: Cell[], below: Cell[][]): boolean {
  const values = valueColumns(above.slice(1));
  if (isTimeline(header)) return !above.slice(1).some(isTimeline);
  const clashes = values.filter((c) => isWords(header[c])).length;
  // One word under numbers may be a record's "absent", which is seldom capitalised as its label is.
  const capitals = new Set(header.filter(isWords).map((cell) => /^\p{Lu}/u.test(String(cell))));
  if (clashes > 1 || (clashes === 1 && capitals.size === 1)) return true;
  const overValues = valueColumns(below).some((c) => isWords(header[c]));
  return overValues && above.every((row) => filled(row) !== filled(header));
}

/** A few names with their values, such as who exported the file and when. */
function isRemarks(rows: Cell[][]): boolean {
  if (rows.length > MAX_REMARK_ROWS || rows.some((cells) => filled(cells) > 2)) return false;
  const pairs = rows.map((cells) => cells.filter((cell) => cell !== null)).filter((cells) => cells.length === 2);
  const [header = [], ...body] = pairs;
  const isSeries = (c: number): boolean =>
    [parseNumber, parseDate].some((parse) => body.length > 1 && body.every((cells) => parse(String(cells[c]))));
  const typed = [0, 1].some((c) => isWords(header[c]) && isSeries(c));
  return !typed || String(header[0]).endsWith(":");
}

/**
 * Splits at a blank column, where what follows has its own row labels and begins or ends on another row. A blank
 * column that only sets groups of figures apart leaves them with their labels.
 */
function sideBySide(sheet: Sheet): Sheet[] {
  if (sheet.length > MAX_LAID_OUT_ROWS) return [sheet];
  const rows = Array.from({ length: sheet.length }, (_, row) => sheet.row(row));
  const used: boolean[] = [];
  for (const cells of rows) for (const [c, cell] of cells.entries()) if (cell !== null) used[c] = true;
  const edges = used.flatMap((_, c) => (used[c - 1] ? [] : [c]));
  if (edges.length < 2) return [sheet];

  const bands = edges.map((left, i) => {
    const own = rows.map((cells) => cells.slice(left, edges[i + 1]));
    const [top, bottom] = [
      own.findIndex((cells) => filled(cells) > 1),
      own.findLastIndex((cells) => filled(cells) > 1),
    ];
    const [header = [], ...body] = own.slice(top, bottom + 1);
    const standsAlone =
      isLabels(header) && body.length > 1 && body.every(([label]) => isWords(label)) && valueColumns(body).length > 0;
    return { left, top, bottom, standsAlone };
  });
  const starts = bands.filter(({ top, bottom, standsAlone }, i) => {
    const before = bands[i - 1];
    return !before || (standsAlone && before.top >= 0 && (top !== before.top || bottom !== before.bottom));
  });
  if (starts.length < 2) return [sheet];
  return starts.map(({ left }, i) => ({
    ...sheet,
    row: (row) => (rows[row] ?? []).slice(left, starts[i + 1]?.left),
    span: (row, column) => sheet.span?.(row, left + column),
    format: (body, column) => sheet.format?.(body, left + column) ?? {},
  }));
}
