import { parse } from "node:path/posix";
import { type Sql, sql } from "../../store/database.ts";
import { meansNoAnswer, type StoredColumn, type StoredTable } from "../table.ts";
import { CODEBOOK_WORDS, type CodebookEntry, columnKey } from "./codebook.ts";

export interface NearbyEntry extends CodebookEntry {
  document: string;
}

/**
 * A FROM and WHERE for the entries `e`, of documents `book`, that name a column of table `t` of document `d`. A
 * codebook speaks for its own folder and those below, in its own collection: the same people may read both.
 */
export const CODEBOOK_ENTRIES: Sql = sql`
  footnote.codebook_entries e join footnote.documents book on book.id = e.document_id
  where e.key = any(t.column_keys) and book.collection = d.collection
    and starts_with(d.name, regexp_replace(book.name, '[^/]*$', ''))`;

const DATA_FILE = /\.(csv|tsv|tab|xlsx?|dta|z?sav|rds|rda)\b/i;

const CODE = String.raw`(?:-?\w{1,8} ?=|-?\d{1,4} ?:(?!\d))`;
const CODE_AND_LABEL = new RegExp(
  String.raw`(?<![\w-])(?=${CODE})([\w-]+) ?[=:] ?([^,;:=()…]+?)(?=[,;)]|\.?$| ${CODE})`,
  "g",
);

/** Gives each column its description as its meaning, or else that of the codebook most surely about this table. */
export function withMeanings(
  table: StoredTable,
  entries: NearbyEntry[],
  descriptions = new Map<string, string>(),
): StoredTable {
  const named = new Map<string, Set<string>>();
  for (const { document, key } of entries) named.set(document, (named.get(document) ?? new Set()).add(key));
  const share = (entry: NearbyEntry): number => (named.get(entry.document)?.size ?? 0) / table.columns.length;
  const meanings = new Map(
    entries
      .map((entry) => ({ entry, fit: fit(entry, table.document, share(entry)) }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => a.fit - b.fit)
      .map(({ entry }) => [entry.key, entry.meaning]),
  );
  const columns = table.columns.map((column) => {
    const description = descriptions.get(column.name);
    const inCodebook = meanings.get(columnKey(column.header));
    const valueLabels =
      column.valueLabels ??
      codesIn(description, column) ??
      codesIn(inCodebook, column) ??
      codesIn(column.label, column);
    return { ...column, description, meaning: description ?? inCodebook, valueLabels };
  });
  return { ...table, columns };
}

/** The labels in "How it was sold: W = web shop, D = dealer" or "0: no 1: yes", if the column does hold such codes. */
function codesIn(text: string | undefined, { values, min, max }: StoredColumn): StoredColumn["valueLabels"] {
  const pairs = text?.matchAll(CODE_AND_LABEL) ?? [];
  const labels = new Map(Array.from(pairs, ([, code = "", label = ""]) => [code, label]));
  const isList = labels.size > 1 || [...labels.values()].some(meansNoAnswer);
  return isList && [...values, min, max].some((value) => labels.has(`${value}`))
    ? Object.fromEntries(labels)
    : undefined;
}

function fit({ document: book, context }: NearbyEntry, document: string, shareOfColumns: number): number {
  const own = columnKey(parse(document).name);
  // A script is named for what it does, and a codebook for what it describes.
  const subject = /\.do$/i.test(book) ? "" : columnKey(parse(book).name.replace(CODEBOOK_WORDS, ""));
  if (book === document) return 4;
  if (columnKey(context).includes(own)) return 3;
  if (DATA_FILE.test(context)) return 0;
  if (subject && own.includes(subject)) return 2;
  // `nhefs_codebook` says nothing about the `age` of another survey.
  return !subject || shareOfColumns > 0.5 ? shareOfColumns : 0;
}
