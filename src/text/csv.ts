import { clean } from "./clean.ts";

export type CsvCell = string | number | boolean | null | undefined;

// A spreadsheet runs a cell that starts with one of these, also after spaces and in their full-width forms.
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\n])/;
// Where the list separator is a semicolon, Excel splits on it and ignores quotes that don't start a field.
const FORMULA_AFTER_BREAK = /([;\t\n][ "]*)(?=[=+@]|-[^\s\d])/g;
const NEEDS_QUOTES = /[",;\t\n]|^\s|\s$/;

/** RFC 4180, with the byte-order mark that Excel needs for UTF-8. Text is never a formula; numbers stay numbers. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return `\ufeff${rows.map((row) => `${row.map(field).join(",")}\r\n`).join("")}`;
}

function field(cell: CsvCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const cleaned = clean(cell);
  const text = (FORMULA.test(cleaned) ? `'${cleaned}` : cleaned).replace(FORMULA_AFTER_BREAK, "$1'");
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
