import { toLine } from "./lines.ts";
import { byBaseline, cover, isNumeric, type Line, runsOf, type Span, share, startsMidSentence } from "./span.ts";
import type { Join } from "./spelling.ts";

// No real page nests columns within bands more deeply.
const DEEPEST = 12;
// The narrowest gap between columns, in ems.
const GUTTER = 0.6;
// More lines than this side by side are columns of the page, and not the wrapped cells of one row.
const TALLEST_ROW = 7;

/**
 * A page's lines as a person reads them. The page is cut across wherever the order of drawing agrees, which parts
 * the lines of a paragraph and the rows of a table but leaves columns whole, and what remains is cut along gutters.
 */
export function readingOrder(spans: Span[], join: Join, depth = 0): Line[] {
  const rows = byBaseline(spans);
  if (rows.length <= 1 || depth > DEEPEST) return rows.map(toLine);
  const each = (parts: Span[][]): Line[] => parts.flatMap((part) => readingOrder(part, join, depth + 1));

  const slabs = runsOf(rows, touch).map((run) => run.flat());
  const bands = bandsInDrawingOrder(slabs);
  if (bands.length > 1) return each(bands);

  const columns = columnsOf(spans);
  if (columns.length === 1) return slabs.length > 1 ? each(bandsWithGutters(slabs)) : rows.map(toLine);
  switch (arrangement(columns)) {
    case "one-row":
      return [wrappedRow(columns, join)];
    case "grid":
      return rows.map(toLine);
    case "side-by-side":
      return each(columns);
    case "text-beside-table":
      return each(runsOf(columns, (a, b) => !flows(a) && !flows(b)).map((run) => run.flat()));
  }
}

/** Whether no level line could be drawn between two rows. */
function touch(above: Span[], below: Span[]): boolean {
  const floor = above.reduce((lowest, { y }) => Math.max(lowest, y), Number.NEGATIVE_INFINITY);
  return below.some(({ y, size }) => y - size * 0.7 < floor);
}

function bandsInDrawingOrder(slabs: Span[][]): Span[][] {
  const firstFromHere: number[] = [];
  let first = Number.POSITIVE_INFINITY;
  for (let i = slabs.length - 1; i >= 0; i--) {
    for (const { order } of slabs[i] ?? []) first = Math.min(first, order);
    firstFromHere.push(first);
  }
  firstFromHere.reverse();
  let last = -1;
  return runsOf(slabs, (before, _, i) => {
    for (const { order } of before) last = Math.max(last, order);
    return last > (firstFromHere[i] ?? 0);
  }).map((run) => run.flat());
}

function columnsOf(spans: Span[]): Span[][] {
  let edge = Number.NEGATIVE_INFINITY;
  const strips = runsOf(
    spans.toSorted((a, b) => a.left - b.left),
    (before, span) => {
      edge = Math.max(edge, before.right);
      return span.left - edge < Math.min(before.size, span.size) * GUTTER;
    },
  );
  // Bullets and currency signs stand apart from what they mark, and are no column.
  return runsOf(strips, (marks) => marks.every(({ text }) => /^[•◦▪■●○·$€£]$/.test(text))).map((run) => run.flat());
}

/** Parts what spans the page from the stretches that have columns. */
function bandsWithGutters(slabs: Span[][]): Span[][] {
  const sweep = (parts: Span[][]): Span[][] => {
    let outline: Span[] = [];
    return runsOf(parts, (before, part) => {
      const columns = columnsOf([...(outline.length > 0 ? outline : before), ...part]);
      outline = columns.length > 1 ? columns.map((column) => cover(column, "")) : [];
      return columns.length > 1;
    }).map((run) => run.flat());
  };
  // The second sweep, upwards, takes in the top of a column that starts higher than its neighbour.
  return sweep(sweep(slabs).reverse()).reverse();
}

function arrangement(columns: Span[][]): "one-row" | "grid" | "side-by-side" | "text-beside-table" {
  const heights = columns.map((column) => byBaseline(column).length);
  const tallest = heights.reduce((a, b) => Math.max(a, b));
  const flowing = columns.filter(flows).length;
  if (flowing === columns.length && tallest > 3) return "side-by-side";
  const figures = columns.filter(
    (column, i) => (heights[i] ?? 0) > 1 && share(column, ({ text }) => isNumeric(text)) > 0.6,
  );
  if (flowing > 0 && tallest > TALLEST_ROW && (flowing > 1 || !figures.some((column) => column.length > tallest / 2))) {
    return "text-beside-table";
  }
  const listed = columns.some((column) => column.filter(({ text }) => /^[•◦▪■●○]/.test(text)).length > 1);
  if (figures.length > 0 || !drawnInTurn(columns)) return listed && drawnInTurn(columns) ? "side-by-side" : "grid";
  if (listed) return "side-by-side";
  if (tallest <= TALLEST_ROW) return "one-row";
  const aligned =
    byBaseline(columns.flat()).length <= tallest * 1.1 && heights.every((height) => height > tallest * 0.8);
  return aligned ? "grid" : "side-by-side";
}

/** Whether a column is running text: long lines, many of which start in the middle of a sentence. */
function flows(column: Span[]): boolean {
  const lines = byBaseline(column).map((row) => cover(row, row.map(({ text }) => text).join(" ")));
  const running = ({ text, left, right, size }: Span): boolean => right - left > size * 10 && startsMidSentence(text);
  return lines.length >= 3 && share(lines, running) >= 0.25;
}

/** Whether each column was finished before the next was begun. */
function drawnInTurn(columns: Span[][]): boolean {
  const drawn = columns
    .flatMap((column, i) => column.map(({ order }) => ({ order, i })))
    .sort((a, b) => a.order - b.order);
  return runsOf(drawn, (a, b) => a.i === b.i).length === columns.length;
}

function wrappedRow(columns: Span[][], join: Join): Line {
  const cells = columns.map((column) => cover(column, join(byBaseline(column).map((row) => toLine(row).text))));
  const baselines = columns.flat().map(({ y }) => y);
  return { ...toLine(cells), y: Math.min(...baselines), lastY: Math.max(...baselines) };
}
