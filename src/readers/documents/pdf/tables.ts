import { tableText } from "../outline.ts";
import { toLine } from "./lines.ts";
import {
  commonest,
  cover,
  endsSentence,
  firstWordWidth,
  isNumeric,
  type Line,
  overlap,
  runsOf,
  type Span,
  share,
  startsMidSentence,
} from "./span.ts";
import type { Join } from "./spelling.ts";

// Distances in ems: between the lines of one cell, and the most between the rows of one table.
const CELL_LEADING = 1.55;
const ROW_DISTANCE = 4;
// The widest that a space grows in justified text.
const STRETCHED_SPACE = 2;
// Lines with one cell, such as "Current assets:", that may stand between the rows of a table.
const MOST_LABELS = 3;
const LONGEST_LABEL = 120;

export const isRow = (line: Line): boolean => line.cells.length > 1;

const distance = (above: Line, below: Line): number => (below.y - above.lastY) / Math.max(above.size, below.size);

/** Cuts a page's lines into tables and the text between them. */
export function partTables(lines: Line[], join: Join): Line[][] {
  const mended = joinWrappedCells(
    untangleColumns(lines.map((line, i) => unstretch(line, lines[i - 1], lines[i + 1]))),
    join,
  );
  const parts: Line[][] = [];
  for (const run of runsOf(mended, (a, b) => isRow(a) === isRow(b) && (!isRow(a) || follows(a, b)))) {
    const [table = [], labels = []] = parts.slice(-2);
    if (resumes(table, labels, run)) table.push(...(parts.pop() ?? []), ...run);
    else parts.push([...takeColumnHeadings(labels, run), ...run]);
  }
  return parts.filter((part) => part.length > 0);
}

const follows = (above: Line, below: Line): boolean =>
  distance(above, below) > 0 && distance(above, below) < ROW_DISTANCE;

/** Takes from the text above a table its last line, if that stands over the figures: "Years ended December 31". */
function takeColumnHeadings(above: Line[], [row]: Line[]): Line[] {
  const [last, figure] = [above.at(-1), row?.cells[1]];
  if (!last || !row || !figure || isRow(last) || !follows(last, row)) return [];
  const offCentre = last.left + last.right > row.left + row.right + row.size * 8;
  return offCentre && last.left > figure.left - row.size * 4 ? above.splice(-1) : [];
}

function resumes(table: Line[], labels: Line[], [next]: Line[]): boolean {
  const last = table.at(-1);
  if (!last || !next || !isRow(last) || !isRow(next) || labels.length > MOST_LABELS) return false;
  const isLabel = (line: Line): boolean =>
    !isRow(line) &&
    line.text.length <= (line.left < next.left + 4 * line.size ? LONGEST_LABEL : LONGEST_LABEL / 3) &&
    !line.text.endsWith(".") &&
    line.size < Math.max(last.size, next.size) * 1.15;
  return labels.every(isLabel) && runsOf([last, ...labels, next], follows).length === 1;
}

/** Wide spaces in a justified line look like the gaps between cells, but the lines around it have none there. */
function unstretch(line: Line, ...neighbours: (Line | undefined)[]): Line {
  const near = neighbours.filter(
    (other): other is Line => other !== undefined && Math.abs(other.y - line.y) < line.size * ROW_DISTANCE,
  );
  const stretched = line.cells.every((cell, i) => {
    const before = line.cells[i - 1];
    if (!before) return true;
    if (cell.left - before.right > line.size * STRETCHED_SPACE || (isNumeric(before.text) && isNumeric(cell.text)))
      return false;
    return !near.some(({ cells }) => cells.length > 1 && cells.some(({ left }) => Math.abs(left - cell.left) < 0.5));
  });
  return isRow(line) && stretched ? { ...line, cells: [cover(line.cells, line.text)] } : line;
}

/** Columns of text drawn a line of each at a time, as OCR programs do, look like a table until they are read. */
function untangleColumns(lines: Line[]): Line[] {
  const isLong = ({ left, right, size }: Span): boolean => right - left > size * 10;
  return runsOf(lines, (a, b) => isRow(a) && a.cells.length === b.cells.length && a.y === a.lastY).flatMap((run) => {
    const columns = (run[0]?.cells ?? []).map((_, c) => run.flatMap(({ cells }) => cells[c] ?? []));
    const running = (column: Span[]): boolean =>
      share(column, (cell) => isLong(cell) && startsMidSentence(cell.text)) > 0.5;
    return run.length > 3 && columns.every(running) ? columns.flat().map((cell) => toLine([cell])) : run;
  });
}

function joinWrappedCells(lines: Line[], join: Join): Line[] {
  return mergeClose(lines, (above, line) => (isRow(above) ? withTail(above, line, join) : undefined));
}

function mergeClose(lines: Line[], merge: (above: Line, line: Line) => Line | undefined): Line[] {
  const merged: Line[] = [];
  for (const line of lines) {
    const above = merged.at(-1);
    const whole = above && distance(above, line) > 0 && distance(above, line) < CELL_LEADING && merge(above, line);
    if (whole) merged[merged.length - 1] = whole;
    else merged.push(line);
  }
  return merged;
}

/** A line under a row goes on with the row's text cells, unless it starts a new row in the first column. */
function withTail(row: Line, line: Line, join: Join): Line | undefined {
  const cells = [...row.cells];
  for (const tail of line.cells) {
    const [cell, ...others] = row.cells.filter((above) => overlap(above, tail) > 0);
    if (!cell || others.length > 0 || isNumeric(cell.text) || isNumeric(tail.text)) return undefined;
    const first = cell === row.cells[0];
    if (first && (!/^\p{Ll}/u.test(tail.text) || line.cells.length === cells.length)) return undefined;
    cells[row.cells.indexOf(cell)] = cover([cell, tail], join([cell.text, tail.text]));
  }
  return { ...row, cells, lastY: line.lastY };
}

/** In financial statements a long label wraps, and its figures stand beside its last line. */
function withHead(head: Line, row: Line, margin: number, join: Join): Line | undefined {
  const [label, ...figures] = row.cells;
  if (!label || isRow(head) || overlap(head, label) <= 0 || endsSentence(head.text)) return undefined;
  const fills = head.right + firstWordWidth(label) > margin;
  const isCut = /^\p{Ll}/u.test(label.text) || /(?:[,-]| of| and| to| for| in| the)$/.test(head.text.slice(-4));
  if (!isCut && !(fills && head.bold === label.bold && head.right - head.left > head.size * 8)) return undefined;
  const whole = cover([head, label], join([head.text, label.text]));
  return { ...whole, y: head.y, lastY: row.lastY, cells: [whole, ...figures] };
}

/** Rows that lack some cells get blank ones, so that each figure stays under its heading. */
export function tableOf(lines: Line[], join: Join): string {
  const margin = lines.reduce((least, { cells }) => Math.min(least, cells[1]?.left ?? least), Number.POSITIVE_INFINITY);
  const rows = mergeClose(lines, (above, line) => withHead(above, line, margin, join));
  const width = commonest(rows.map(({ cells }) => [cells.length, cells.length ** 2]));
  const full = rows.filter(({ cells }) => cells.length === width);
  const columns = (full[0]?.cells ?? []).map((_, c) =>
    cover(
      full.flatMap(({ cells }) => cells[c] ?? []),
      "",
    ),
  );
  return tableText(rows.map(({ cells }) => inColumns(cells, columns)));
}

function inColumns(cells: Span[], columns: Span[]): string[] {
  if (cells.length >= columns.length) return cells.map(({ text }) => text);
  const texts = columns.map(() => "");
  let from = 0;
  for (const [i, cell] of cells.entries()) {
    const overlaps = columns
      .slice(from, columns.length - (cells.length - 1 - i))
      .map((column) => overlap(column, cell));
    from += overlaps.indexOf(Math.max(...overlaps));
    texts[from++] = cell.text;
  }
  return texts;
}
