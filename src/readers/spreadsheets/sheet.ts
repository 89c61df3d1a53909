import type { Cell, Column } from "../reading.ts";

/** A grid of cells as a person left it, in which tables are yet to be found. Rows and columns count from 0. */
export interface Sheet {
  title?: string | undefined;
  length: number;
  /** Text is tidy, and a blank cell is null. Rows differ in length. */
  row(index: number): Cell[];
  /** How many columns the cell is merged over, if it is merged sideways. */
  span?(row: number, column: number): number | undefined;
  /** What the number format of these cells says about them. */
  format?(rows: number[], column: number): Pick<Column, "unit" | "label">;
  /** What separated the cells, if the sheet was text. */
  separator?: string;
}

export function filled(cells: Cell[]): number {
  let count = 0;
  for (const cell of cells) if (cell !== null) count++;
  return count;
}

export const rowText = (cells: Cell[]): string => cells.filter((cell) => cell !== null).join(" ");

/** As a spreadsheet program numbers them. */
export const rowNumbers = (rows: number[]): number[] => rows.map((row) => row + 1);
