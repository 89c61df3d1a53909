import { oneLine } from "../../text/clean.ts";
import { codeBlock, type Paragraph } from "./card.ts";

const WIDEST_PADDING = 40;

/** Neither platform draws tables, so one is set in columns of fixed-width type. The first row is the header. */
export function grid(rows: string[][]): Paragraph {
  const cells = rows.map((row) => row.map(oneLine));
  const widthOf = (column: number): number =>
    Math.min(WIDEST_PADDING, Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const [header = [], ...body] = cells;
  const widths = header.map((_cell, column) => widthOf(column));
  const line = (row: string[]): string =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd();
  return codeBlock([header, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n"));
}
