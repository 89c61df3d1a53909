import { LIMITS } from "../../limits.ts";

export interface Dialect {
  separator: string;
  quote: string;
  /** Whether a quote inside a field is written `\"`, and not doubled. */
  backslashes: boolean;
}

export interface CsvRecord {
  fields: string[];
  /** Where the next record begins. */
  next: number;
  /** Whether a quote was opened and not properly closed. */
  broken: boolean;
}

/** Gives up on a field with more undoubled quotes than this, which also keeps the work linear. */
const MAX_STRAY_QUOTES = 20;
/** Enough to tell that a record is over the limit. */
const MAX_FIELDS = LIMITS.columns + 1;

/**
 * Reads the record that begins at `start`, of a text whose lines end in `\n`. The CSV libraries read a text from
 * first to last, and stop or swallow rows at a quote that isn't closed. This reads any row again when it is needed,
 * and takes such a quote for a character.
 */
export function readRecord(text: string, start: number, dialect: Dialect): CsvRecord {
  const { separator, quote } = dialect;
  let lineEnd = endOfLine(text, start);
  const line = text.slice(start, lineEnd);
  if (!line.includes(quote) && separator !== " ") {
    return { fields: line.split(separator, MAX_FIELDS), next: lineEnd + 1, broken: false };
  }

  const fields: string[] = [];
  let broken = false;
  for (let at = start; at <= lineEnd && fields.length < MAX_FIELDS; at++) {
    while (text[at] === " ") at++;
    // Excel is told to keep leading zeros by ="007".
    if (text[at] === "=" && text[at + 1] === quote && closingQuote(text, at + 1, dialect) > 0) at++;
    const close = text[at] === quote ? closingQuote(text, at, dialect) : undefined;
    if (close !== undefined && close > 0) {
      fields.push(unescaped(text.slice(at + 1, close), dialect));
      if (close > lineEnd) lineEnd = endOfLine(text, close);
      at = endOfField(text, close, lineEnd, separator);
    } else {
      const end = endOfField(text, at, lineEnd, separator);
      const field = text.slice(at, end);
      broken ||= close !== undefined && field.lastIndexOf(quote) === 0;
      fields.push(field);
      at = end;
    }
  }
  return { fields, next: lineEnd + 1, broken };
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

function endOfField(text: string, from: number, lineEnd: number, separator: string): number {
  let at = from;
  while (at < lineEnd && text[at] !== separator) at++;
  return at;
}

/** The quote that ends the field, or -1. One that is neither doubled nor at a field's end is part of the text. */
function closingQuote(text: string, open: number, { separator, quote, backslashes }: Dialect): number {
  let strays = 0;
  for (let at = open + 1; at < text.length && strays <= MAX_STRAY_QUOTES; at++) {
    const character = text[at];
    if (character === "\n" && strays > 0) return -1;
    if (character === separator && strays % 2 === 1 && separator !== " ") return -1;
    if (character === "\\" && backslashes) at++;
    if (character !== quote) continue;
    if (text[at + 1] === quote && !(strays % 2 === 1 && endsField(text, at + 2, separator))) at++;
    else if (endsField(text, at + 1, separator)) return at;
    else if (text.slice(open, at).includes("\n")) return -1;
    else strays++;
  }
  return -1;
}

function endsField(text: string, from: number, separator: string): boolean {
  let at = from;
  while (text[at] === " " && separator !== " ") at++;
  return at >= text.length || text[at] === separator || text[at] === "\n";
}

function unescaped(field: string, { quote, backslashes }: Dialect): string {
  return backslashes ? field.replace(/\\(["'\\])/g, "$1") : field.replaceAll(quote + quote, quote);
}
