import type { Cell } from "../../reading.ts";
import { isValue, isWords } from "../cells/kind.ts";
import { filled, rowText } from "../sheet.ts";
import { isLabels, isTimeline, isYear, valueColumns } from "./rows.ts";

export interface HeaderRow {
  /** Its place among the rows. */
  at: number;
  /** A row that is `data` names no columns: the table has no header. A `doubtful` one holds numbers, but may. */
  verdict: "names" | "doubtful" | "data";
  /** The columns that hold values further down. */
  values: number[];
}

/** How far below the first wide row the header may be. */
const REACH = 30;
/** Fewer numbers than this often rise by chance. */
const SHORTEST_SCALE = 5;

/** Finds the row that best names the columns, among the first rows of a table that are not blank. */
export function findHeaderRow(rows: Cell[][], afterBlank: (at: number) => boolean): HeaderRow {
  const start = preambleLength(rows, afterBlank);
  const header = searchFrom(rows.slice(start));
  return { ...header, at: start + header.at };
}

/** How many rows are a title over a single column, or names and values over a table that is wider than they are. */
function preambleLength(rows: Cell[][], afterBlank: (at: number) => boolean): number {
  if (rows.every((cells) => filled(cells) === 1)) {
    const titled = rows.length > 2 && rowText(rows[0] ?? []).includes(" ") && isLabels(rows[1] ?? []);
    return titled && afterBlank(1) && !afterBlank(2) ? 1 : 0;
  }
  const at = rows.findIndex((cells) => filled(cells) > 2);
  const [header = [], ...below] = rows.slice(at);
  const wide = below.filter((cells) => filled(cells) > 2);
  if (at < 1 || !isLabels(header) || wide.length < 2 || wide.length * 2 < below.length) return 0;
  const values = valueColumns(wide);
  const namesValues = values.length > 0 && values.every((c) => isWords(header[c]));
  return namesValues || (afterBlank(at) && !header.some(isValue)) ? at : 0;
}

function searchFrom(rows: Cell[][]): HeaderRow {
  const width = usualWidth(rows);
  const isWide = (cells: Cell[]): boolean => filled(cells) >= Math.min(2, width) && filled(cells) * 2 > width;
  const first = Math.max(0, rows.findIndex(isWide));
  const below = rows.slice(first + 1).filter((cells) => filled(cells) >= Math.min(2, width));
  const values = valueColumns(below.slice(Math.floor(below.length / 3)));

  let at = first;
  for (let next = first + 1; next < Math.min(rows.length - 1, first + REACH); next++) {
    const [best = [], cells = []] = [rows[at], rows[next]];
    if (!isWide(cells)) continue;
    if (namesBetter(cells, best, values, width)) at = next;
    // The data has begun.
    else if (isLabels(best) && !isRemark(best) && (values.length === 0 || !isLabels(cells))) break;
  }
  const verdict = judge(rows[at] ?? [], rows.slice(at + 1), values);
  // A header may be mostly blank: over an index, or over columns that were never named.
  const above = rows[at - 1] ?? [];
  const lacksCorner = above[0] === null && filled(above) === width - 1;
  const unsure = verdict !== "names" || (values.length === 0 && lacksCorner);
  if (unsure && isLabels(above) && !isRemark(above) && (filled(above) > 1 || lacksCorner)) {
    return { at: at - 1, values, verdict: "names" };
  }
  return { at, values, verdict };
}

/** How many cells a full row has. A stray remark beside a single column doesn't make it two. */
function usualWidth(rows: Cell[][]): number {
  const counts = rows.map(filled);
  const start = counts.findIndex((count) => count > 1);
  const several = counts.filter((count) => count > 1).sort((a, b) => a - b);
  if (start < 0 || (start > 0 && several.length === 1 && !isLabels(rows[start] ?? []))) return 1;
  return several[Math.floor((several.length - 1) * 0.75)] ?? 1;
}

/** A comment, or a `Name:` with its value. */
function isRemark(cells: Cell[]): boolean {
  const first = String(cells.find((cell) => cell !== null));
  return (
    /^#(?:#|\s+(?!of )\S+\s)/.test(first) ||
    (first.endsWith(":") && filled(cells) === 2 && !String(cells[1]).endsWith(":"))
  );
}

function namesBetter(cells: Cell[], best: Cell[], values: number[], width: number): boolean {
  if (!isLabels(cells)) return false;
  const gain = filled(cells) - filled(best);
  if (isRemark(best)) return gain >= 0 || !isRemark(cells);
  // Where everything is words, only a row that leaves many columns unnamed is passed over.
  if (values.length === 0) return gain > 1 && filled(best) <= (width * 2) / 3;
  const named = values.filter((c) => isWords(cells[c])).length;
  if (isLabels(best))
    return gain > 0 && (named * 2 > values.length || isTimeline(cells)) && !lacksOnlyCorner(best, cells);
  const namesValues = values.some((c) => isWords(best[c]));
  return named * 2 > values.length && (gain > 0 || (gain === 0 && !namesValues && named > 1));
}

function lacksOnlyCorner(best: Cell[], cells: Cell[]): boolean {
  return cells.every((cell, c) => c === 0 || cell === null || (best[c] ?? null) !== null);
}

/** Such as the wavelengths or doses over the columns of a measurement. */
function isScale(numbers: number[]): boolean {
  return numbers.length >= SHORTEST_SCALE && numbers.slice(1).every((value, i) => value > (numbers[i] ?? value));
}

function judge(cells: Cell[], below: Cell[][], values: number[]): HeaderRow["verdict"] {
  const own = values.filter((c) => isValue(cells[c]));
  if (own.length === 0 || values.some((c) => isWords(cells[c]))) return "names";
  const likeBelow = (test: (cell: Cell | undefined) => boolean): boolean =>
    own.some((c) => test(cells[c]) && below.every((row) => !isValue(row[c]) || test(row[c])));
  if (isTimeline(cells) || (own.every((c) => isYear(cells[c])) && !likeBelow(isYear))) return "names";

  if (isScale(own.map((c) => Number(cells[c])))) return "doubtful";

  const recurs = cells.some((cell, c) => isWords(cell) && below.some((row) => row[c] === cell));
  const counts =
    below.length > 1 && below.every((row, i) => isValue(cells[0]) && Number(row[0]) === Number(cells[0]) + i + 1);
  const precise =
    likeBelow((cell) => !/^[1-9]\d{0,3}$|^0$/.test(String(cell))) ||
    own.some((c) => /^-?\d+[.,]\d+$/.test(String(cells[c])));
  return recurs || counts || precise ? "data" : "doubtful";
}
