import type { Cell } from "../reading.ts";
import { named } from "../remarks.ts";
import { filled, rowNumbers, type Sheet } from "./sheet.ts";

export interface Merge {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

/**
 * A sheet in which a cell that is merged downwards stands in each of its rows. A row with nothing of its own stays
 * blank, or a record that is two rows high would count twice. `grid` may have holes, and is changed.
 */
export function mergedSheet(grid: Cell[][], merges: Merge[]): { sheet: Sheet; warnings: string[] } {
  const hasOwn = grid.map((cells) => filled(cells) > 0);
  const spans = new Map<string, number>();
  const repeatedNumbers = new Set<number>();
  for (const { row: top, column, rows, columns } of merges) {
    const cell = grid[top]?.[column] ?? null;
    for (let row = top; cell !== null && row < Math.min(top + rows, grid.length); row++) {
      const cells = grid[row];
      if (!cells || !hasOwn[row]) continue;
      while (cells.length < column) cells.push(null);
      cells[column] = cell;
      if (columns > 1) spans.set(`${row} ${column}`, columns);
      if (row > top && typeof cell === "number") repeatedNumbers.add(top);
    }
  }
  const where = named("row", rowNumbers([...repeatedNumbers].sort((a, b) => a - b)));
  return {
    sheet: { length: grid.length, row: (row) => grid[row] ?? [], span: (row, column) => spans.get(`${row} ${column}`) },
    warnings:
      repeatedNumbers.size > 0
        ? [`A number that is merged over several rows counts once for each of them in a sum: ${where}.`]
        : [],
  };
}
