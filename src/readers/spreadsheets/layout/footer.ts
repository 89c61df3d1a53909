import type { Cell } from "../../reading.ts";
import { isValue, isWords } from "../cells/kind.ts";
import { filled, rowText, type Sheet } from "../sheet.ts";
import { totalLabel } from "./totals.ts";

const NOTE =
  /^(?:(?:(?:foot)?notes?|sources?|data source|quellen?|anmerkung(?:en)?|fuente|fonte|bron|notas?|источник|примечание|出典|注|资料来源) ?\d?[:：.]|[*†‡©#]|copyright\b|\(\d+ rows?\b|(?:generated|exported|downloaded|printed|last updated)\b|end of (?:report|file|data)\b)/i;
const MAX_NOTES = 200;
const COMPARED_ROWS = 200;
const SENTENCE_WORDS = 5;

const isAnnounced = (cells: Cell[]): boolean => NOTE.test(rowText(cells));

/** How many of `rows` are the table's, and not notes below it. A last row that is merely incomplete stays. */
export function bodyLength(sheet: Sheet, rows: number[], values: number[], width: number): number {
  if (width < 2) return rows.length;
  const isSparse = (cells: Cell[]): boolean =>
    (filled(cells) * 2 <= width || (filled(cells) < width && isAnnounced(cells))) && totalLabel(cells) === undefined;
  let start = rows.length;
  while (start > Math.max(1, rows.length - MAX_NOTES) && isSparse(sheet.row(rows[start - 1] ?? 0))) start--;

  const tail = rows.slice(start).map(sheet.row);
  const body = rows.slice(Math.max(0, start - COMPARED_ROWS), start).map(sheet.row);
  const fewest = Math.min(...body.filter((cells) => totalLabel(cells) === undefined).map(filled));
  const isOdd = (cells: Cell[]): boolean => filled(cells) < fewest;
  const hasValues = (cells: Cell[]): boolean => values.some((c) => isValue(cells[c]));

  // A note may end in a date or a count, but no record follows it.
  const free = tail.findLastIndex((cells) => hasValues(cells) && !isAnnounced(cells)) + 1;
  const setApart = tail.findIndex((cells, i) => {
    const afterBlank = (rows[start + i] ?? 0) - (rows[start + i - 1] ?? 0) > 1;
    return i >= free && ((afterBlank && isOdd(cells)) || (isAnnounced(cells) && !body.some(isAnnounced)));
  });
  const unmarked = tail.slice(free, setApart < 0 ? undefined : setApart);
  // Words that are strewn about, even under columns of numbers, are a note from their first row on.
  const strewn = unmarked.some((cells) => cells[0] === null && values.some((c) => isWords(cells[c])));
  if (strewn && unmarked.every(isOdd)) return start + free;
  const sentence = unmarked.findIndex((cells) => isOdd(cells) && isSentence(cells, body, values));
  return start + free + (sentence < 0 ? unmarked.length : sentence);
}

/** Whether a row is one cell of several words, unlike anything above it in its column. */
function isSentence(cells: Cell[], body: Cell[][], values: number[]): boolean {
  const c = cells.findIndex((cell) => cell !== null);
  const text = String(cells[c]);
  const words = text.split(" ").length;
  if (filled(cells) > 1 || !isWords(text)) return false;
  if (values.includes(c)) return words > 1;
  return words >= SENTENCE_WORDS && body.every((other) => String(other[c] ?? "").length * 1.5 < text.length);
}
