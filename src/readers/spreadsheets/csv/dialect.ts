import type { Cell } from "../../reading.ts";
import { isValue } from "../cells/kind.ts";
import { parseNumber } from "../cells/numbers.ts";
import { tidy } from "../cells/text.ts";
import { filled } from "../sheet.ts";
import { type Dialect, readRecord } from "./records.ts";

interface Sampled {
  cells: Cell[];
  broken: boolean;
  /** Whether each separator is followed by a space and a word, as in a sentence. */
  prose: boolean;
}

/** The rarer a character is in running text, the more it says when it fits, so a tie goes to the earlier. */
const SEPARATORS = ["\t", ";", "|", ","];
const LAST_RESORTS = [" ", ":", "^", "~"];
/** No text has this, since it is removed first. */
const NO_SEPARATOR = "\0";
const SAMPLE_CHARACTERS = 500_000;
const SAMPLE_RECORDS = 300;
/** A record counts 2 if it splits like the others, and one that may be a sentence counts this much less. */
const SENTENCE_DISCOUNT = 1.75;

/** Works out how the text is written from its first lines. `declared` is the separator that the file names. */
export function detectDialect(whole: string, declared?: string): Dialect {
  const text = whole.slice(0, SAMPLE_CHARACTERS);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const singleQuoted = count(/(?:^|[,;|\t])'[^'\n]*'(?=$|[,;|\t])/gm) > Math.max(1, count(/"/g), count(/^.+$/gm) / 2);
  const quoting = {
    quote: singleQuoted ? "'" : '"',
    // A path such as "C:\" also has a backslash before a quote, but only at the end of a field.
    backslashes: count(/\\["'](?!["',;|\t]|$)/gm) > count(/[^\\,;|\t\n"]""[^,;|\t\n]/g),
  };
  const sampleWith = (separator: string): Sampled[] => sample(text, { ...quoting, separator });
  if (declared) return { ...quoting, separator: declared };
  if (isOneColumn(text)) return { ...quoting, separator: NO_SEPARATOR };

  const fits = SEPARATORS.map((separator) => ({ separator, ...fit(sampleWith(separator)) }));
  const best = fits.filter(({ rows }) => rows !== 0).sort((a, b) => b.rows - a.rows || b.clean - a.clean)[0];
  const separator = best?.separator ?? LAST_RESORTS.find((other) => isPlainGrid(sampleWith(other))) ?? NO_SEPARATOR;
  return { ...quoting, separator };
}

function sample(text: string, dialect: Dialect): Sampled[] {
  const records: Sampled[] = [];
  for (let at = 0, tries = 0; at < text.length && tries < SAMPLE_RECORDS; tries++) {
    const { fields, next, broken } = readRecord(text, at, dialect);
    const cells = fields.map(tidy);
    const prose = fields.length > 1 && fields.slice(1).every((field) => /^ \p{L}/u.test(field));
    if (filled(cells) > 0 && !/^#[#\s]/.test(text.slice(at, at + 2))) records.push({ cells, broken, prose });
    at = next;
  }
  return records;
}

/** How many records agree on a number of fields above one, and what share of their cells need no other separator. */
function fit(records: Sampled[]): { rows: number; clean: number } {
  // Nothing but separators.
  if (records.length === 0) return { rows: 1, clean: 1 };
  const widths = records.map(({ cells, broken }) => (broken ? 1 : cells.length));
  const first = widths.findIndex((width) => width > 1);
  const split = widths.filter((width) => width > 1);
  // A list of names or sentences has the odd comma, but none in its header.
  if (first < 0 || (first > 0 && (split.length < 2 || split.length * 3 < (widths.length - first) * 2)))
    return { rows: 0, clean: 0 };
  const agreeing = Math.max(...split.map((width) => split.filter((other) => other === width).length));
  const cells = records.flatMap((record) => record.cells);
  const clean = cells.filter((cell) => isValue(cell) || !/[\t;|"]|,\S/.test(String(cell))).length / cells.length;
  const sentences = records.filter(({ prose }) => prose).length;
  return { rows: agreeing + split.length - sentences * SENTENCE_DISCOUNT, clean };
}

/** One header directly over numbers with decimal commas, or over names such as `Lee, Ann`. */
function isOneColumn(text: string): boolean {
  const [header = "", ...lines] = text.trim().split("\n", SAMPLE_RECORDS);
  if (header.includes(",") || !lines[0] || [header, ...lines].some((line) => /[\t;|]/.test(line))) return false;
  const withCommas = lines.filter((line) => line.includes(","));
  const isOneCell = (line: string): boolean => Boolean(parseNumber(line.trim())) || !/"|,(?! \p{L})/u.test(line);
  return withCommas.length > 0 && withCommas.every(isOneCell);
}

/** Spaces and colons are common inside text, so they separate only where every line agrees and there are numbers. */
function isPlainGrid(records: Sampled[]): boolean {
  const [header = [], ...body] = records.map(({ cells }) => cells);
  const width = filled(body[0] ?? []);
  const even = body.every((cells) => filled(cells) === width && cells.some(isValue));
  return width >= 3 && even && [width, width - 1].includes(filled(header)) && filled(header) >= 3;
}
