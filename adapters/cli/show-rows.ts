import stringWidth from "fast-string-width";
import colors from "picocolors";
import type { Cell } from "../../src/readers/reading.ts";
import { clean, oneLine, plural } from "../../src/text/clean.ts";

/** A query's result in columns, with numbers to the right. */
export function showRows(columns: string[], rows: Cell[][]): string {
  const texts = [columns, ...rows].map((row) => row.map((cell) => oneLine(clean(String(cell ?? "")))));
  const layout = columns.map((_, c) => ({
    width: texts.reduce((widest, row) => Math.max(widest, stringWidth(row[c] ?? "")), 0),
    numeric: rows.some((row) => typeof row[c] === "number"),
  }));
  const [header = "", ...lines] = texts.map((row) =>
    layout
      .map(({ width, numeric }, c) => {
        const padding = " ".repeat(width - stringWidth(row[c] ?? ""));
        return numeric ? padding + row[c] : row[c] + padding;
      })
      .join("  ")
      .trimEnd(),
  );
  return [colors.bold(header), ...lines, colors.dim(plural(rows.length, "row"))].join("\n");
}
