import { readFile, stat } from "node:fs/promises";
import { basename, extname } from "node:path";
import { codeOf, KbError, messageOf } from "../../errors.ts";
import { detectDialect } from "../../readers/spreadsheets/csv/dialect.ts";
import { readRecord } from "../../readers/spreadsheets/csv/records.ts";
import type { Notices } from "../../runtime/notices.ts";
import { parseJson } from "../../runtime/validate.ts";
import { decode } from "../../text/decode.ts";

/** An object of a JSON file, or a row of a CSV file without its empty cells. */
export interface FileRecord {
  /** For messages, such as `Row 3 of cases.csv`. */
  where: string;
  /** By `fieldKey` of each name. */
  fields: Record<string, unknown>;
}

const MOST_MEGABYTES = 50;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\n/i;

/** `Reference Answer`, `reference_answer` and `referenceAnswer` are all `referenceanswer`. */
export const fieldKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** The text of a file that a person has named, with `\n` line ends. */
export async function readText(path: string, notices: Pick<Notices, "once">): Promise<string> {
  const unreadable = (error: unknown): never => {
    const why =
      codeOf(error) === "ENOENT" ? `There is no file at ${path}.` : `${path} can't be read: ${messageOf(error)}`;
    throw new KbError("usage", why);
  };
  checkSize((await stat(path).catch(unreadable)).size, path);
  return textOf(await readFile(path).catch(unreadable), path, notices);
}

export function textOf(bytes: Uint8Array, name: string, notices: Pick<Notices, "once">): string {
  checkSize(bytes.length, name);
  const { text, guessed } = decode(bytes);
  if (text.startsWith("PK\u0003\u0004"))
    throw new KbError("usage", `${name} is a workbook or an archive. Save it as CSV.`);
  if (guessed)
    notices.once(name, `${name} is not UTF-8, so it was read as ${guessed}. If that is wrong, save it as UTF-8.`);
  const lines = text.replace(/\r\r?\n|\r/g, "\n");
  // As a chat's reply is copied.
  return /^```\w*\n(.*)\n```$/s.exec(lines.trim())?.[1] ?? lines;
}

function checkSize(bytes: number, name: string): void {
  if (bytes > MOST_MEGABYTES * 2 ** 20)
    throw new KbError("too-large", `${name} is over ${MOST_MEGABYTES} MB. Split it.`);
}

export async function readRecords(
  path: string,
  known: string[],
  notices: Pick<Notices, "once">,
): Promise<FileRecord[]> {
  return recordsIn(await readText(path, notices), basename(path), known);
}

/** Reads JSON Lines, a JSON array or CSV. A CSV's header is its first row that has one of the `known` names. */
export function recordsIn(text: string, name: string, known: string[]): FileRecord[] {
  const isJson = /^\.(?:jsonl?|ndjson)$/i.test(extname(name)) || /^\s*(?:\{|\[\s*\{)/.test(text);
  return isJson ? jsonRecords(text, name) : csvRecords(text, name, known);
}

export function recordOf(value: unknown, where: string): FileRecord {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new KbError("usage", `${where} must be an object with named fields.`);
  const given = Object.entries(value).filter(([, field]) => field !== null);
  return { where, fields: Object.fromEntries(given.map(([name, field]) => [fieldKey(name), field])) };
}

function jsonRecords(text: string, name: string): FileRecord[] {
  const lines = text.split("\n");
  const first = lines.find((line) => line.trim())?.trim() ?? "{}";
  const isLines = first.startsWith("{") && first.length > 1 && text.trim() !== first && !/[,[:]$/.test(first);
  if (isLines) {
    return lines.flatMap((line, i) => {
      const where = `Line ${i + 1} of ${name}`;
      return line.trim() ? recordOf(parseJson(line, where), where) : [];
    });
  }
  const whole = text.trim() ? parseJson(text, name) : [];
  const { cases = [whole] } = Array.isArray(whole) ? { cases: whole } : recordOf(whole, name).fields;
  if (!Array.isArray(cases)) throw new KbError("usage", `"cases" in ${name} must be a list.`);
  return cases.map((item, i) => recordOf(item, `Item ${i + 1} of ${name}`));
}

// The spreadsheet reader would take "007" for a number and the last row for a total. Here every cell is text.
function csvRecords(source: string, name: string, known: string[]): FileRecord[] {
  const [separatorLine = "", declared] = SEPARATOR_LINE.exec(source) ?? [];
  const text = source.slice(separatorLine.length);
  const wanted = new Set(known.map(fieldKey));
  const isHeader = (cells: string[]): boolean => cells.some((cell) => wanted.has(fieldKey(cell)));
  // A file whose header is one name has one column, whatever commas its questions hold.
  const isOneColumn =
    wanted.has(fieldKey(text.trimStart().split("\n", 1)[0] ?? "")) && !/^.*[,;\t|]/.test(text.trimStart());
  const dialect = detectDialect(text, isOneColumn ? "\0" : declared);

  const records: FileRecord[] = [];
  let header: string[] | undefined;
  for (let at = 0, row = 1; at < text.length; row++) {
    const { fields, next, broken } = readRecord(text, at, dialect);
    const [cells, where] = [fields.map((cell) => cell.trim()), `Row ${row} of ${name}`];
    at = next;
    if (!header) header = isHeader(cells) ? checkedHeader(cells, where) : undefined;
    else if (broken) throw new KbError("usage", `${where} opens a quotation mark that is never closed.`);
    else if (cells.slice(header.length).some(Boolean))
      throw new KbError(
        "usage",
        `${where} has more cells than the header. Put text with "${dialect.separator}" in quotes.`,
      );
    else if (cells.some(Boolean) && String(cells.map(fieldKey)) !== String(header)) {
      const filled = header.flatMap((key, c) => (key && cells[c] ? [[key, cells[c]]] : []));
      records.push({ where, fields: Object.fromEntries(filled) });
    }
  }
  if (!header) throw new KbError("usage", `${name} needs a header row with a column named ${known[0]}.`);
  return records;
}

function checkedHeader(cells: string[], where: string): string[] {
  const keys = cells.map(fieldKey);
  const twice = keys.findIndex((key, c) => key && keys.indexOf(key) !== c);
  if (twice >= 0) throw new KbError("usage", `${where} names the column ${cells[twice]} twice. Rename one.`);
  return keys;
}
