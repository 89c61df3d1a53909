import { basename } from "node:path";
import type { Reading, Section, Table } from "../../readers/reading.ts";
import { oneLine, truncate } from "../../text/clean.ts";

/** What a codebook says about one name. Lines that only look like an entry do no harm, since no column has the name. */
export interface CodebookEntry {
  key: string;
  meaning: string;
  context: string;
}

export const CODEBOOK_WORDS =
  /code.?book|read.?me|(data.?)?dictionary|schema|variables|metadata|glossary|definitions|legend/gi;

const NAME_HEADER = /variable|column|field|header|attribute|^var\b|^name$|^term$/i;
const MEANING_HEADER = /descri|meaning|label|definition|question|explanation/i;
const CODES_HEADER = /value|cod(e|ing)|levels|categories|options/i;
const CODES = /^\s?(?:-?\w{1,8} ?=|-?\d{1,4} ?:)/;
// `- hh_inc: Household income`, `hh_inc (number) – Household income`, `3. hh_inc = Household income`.
const DEFINITION = /^(?:[-*] |\d{1,4}[.)] )?([^:=|()]{1,64}?)(?: ?\([^()]{1,40}\))?(?: ?[:=] | [-–—] |\t| {2})(.+)/;
const STATA_LABEL = /^\s*la(?:b|be|bel)? +var(?:iable)? +(\w+) +"(.+)"/;
const LONGEST_MEANING = 300;
const MOST_ENTRIES = 20_000;

/** `HH Inc`, `hh_inc` and `hhinc` are one name. */
export const columnKey = (header: string): string => header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

const isCodebook = (name: string): boolean => name.search(CODEBOOK_WORDS) >= 0;

export function codebookEntries(document: string, { sections, tables }: Reading): CodebookEntry[] {
  const whole = isCodebook(basename(document));
  const entries = [
    ...sections.flatMap((section) => {
      if (/\.do$/i.test(document)) return fromLines(section, (line) => STATA_LABEL.exec(line)?.slice(1));
      return whole || section.headings.some(isCodebook) ? fromProse(section) : [];
    }),
    ...tables.filter(({ title = "" }) => whole || isCodebook(title)).flatMap(fromTable),
  ];
  return entries.filter(({ key, meaning }) => key && key.length <= 128 && meaning).slice(0, MOST_ENTRIES);
}

function entry(name: string, meaning: string, context: string): CodebookEntry {
  return { key: columnKey(name), meaning: truncate(oneLine(meaning), LONGEST_MEANING), context };
}

function fromLines({ text, headings }: Section, read: (line: string) => string[] | undefined): CodebookEntry[] {
  return text.split("\n").flatMap((line) => {
    const [name, meaning] = read(line) ?? [];
    return name && meaning ? entry(name, meaning, headings.join(" > ")) : [];
  });
}

function fromProse(section: Section): CodebookEntry[] {
  const heading = section.headings.at(-1) ?? "";
  return [
    ...fromLines(section, (line) => (line.startsWith("|") ? fromRow(line) : DEFINITION.exec(line)?.slice(1))),
    // Some codebooks give each variable a heading of its own.
    entry(heading, section.text.split("\n", 1).join(), section.headings.slice(0, -1).join(" > ")),
  ];
}

/** The name is the first cell that is not a number, and its meaning the longest of the others, with any codes. */
function fromRow(line: string): string[] {
  const [name = "", ...others] = line.split("|").filter((cell) => /\p{L}/u.test(cell));
  const [meaning = ""] = others.filter((cell) => !CODES.test(cell)).sort((a, b) => b.length - a.length);
  return [
    name,
    withCodes(
      meaning.trim(),
      others.filter((cell) => CODES.test(cell)),
    ),
  ];
}

function withCodes(meaning: string, cells: string[]): string {
  const codes = cells.map((cell) => cell.trim()).join("; ");
  return meaning && codes ? `${meaning} (${codes})` : meaning || codes;
}

function fromTable({ columns, rows }: Table): CodebookEntry[] {
  const find = (header: RegExp, except = -1): number =>
    columns.findIndex((column, i) => i !== except && column.type === "text" && header.test(column.header));
  const meaning = find(MEANING_HEADER);
  const name = find(NAME_HEADER, meaning);
  if (name < 0 || meaning < 0 || rows.length > MOST_ENTRIES) return [];
  const listsCodes = columns.map(({ header }, c) => c !== name && c !== meaning && CODES_HEADER.test(header));
  return Array.from(rows, (row) => {
    const cells = row.map((cell) => String(cell ?? ""));
    const codes = cells.filter((cell, c) => listsCodes[c] && CODES.test(cell));
    return entry(cells[name] ?? "", withCodes(cells[meaning] ?? "", codes), "");
  });
}
