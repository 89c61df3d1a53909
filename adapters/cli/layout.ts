import stringWidth from "fast-string-width";
import { wrapAnsi } from "fast-wrap-ansi";

const WIDEST_LINE = 110;

/** Puts `lead` before the text and indents the rest to match. On a terminal, lines break between words. */
export function hang(lead: string, text: string): string {
  const indent = stringWidth(lead);
  const room = Math.min(process.stdout.columns ?? 0, WIDEST_LINE) - indent;
  const lines = text.split("\n").flatMap((line) => (room > 0 ? wrapAnsi(line, room).split("\n") : line));
  return lead + lines.join(`\n${" ".repeat(indent)}`);
}

/** Pads cells so that they line up in columns. */
export function columns(rows: string[][]): string {
  const widths = rows[0]?.map((_, c) => Math.max(...rows.map((row) => stringWidth(row[c] ?? "")))) ?? [];
  const pad = (cell: string, c: number): string => cell + " ".repeat(Math.max(0, (widths[c] ?? 0) - stringWidth(cell)));
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
