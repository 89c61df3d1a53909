import { type Queryable, sql } from "../store/database.ts";
import { isFunctionWord, type Language } from "../text/language.ts";
import { termOf, terms } from "../text/terms.ts";
import { type DocumentSet, isInSet } from "./corpus.ts";

export interface Definition {
  short: string;
  long: string;
}

export interface Acronym extends Definition {
  shortTerm: string;
  longTerms: string[];
}

const SHORT = String.raw`\p{Lu}[\p{L}\d]{0,6}[\p{Lu}\d]`;
const SHORT_IN_BRACKETS = new RegExp(String.raw`\((?:or )?["“]?(?:\p{L}+ )?(${SHORT})s?["”]?\)`, "gu");
const LONG_AFTER = new RegExp(
  String.raw`(?<![\p{L}\d])(${SHORT})s?(?: \(|: | [-–—=] | stands for | is short for | means )([\p{L} ’'-]{5,80})`,
  "gu",
);
const LONGEST_FORM = 100;

/** The acronyms that `text` spells out, as in "paid time off (PTO)" or "PTO stands for paid time off". */
export function definitionsIn(text: string, language: Language): Definition[] {
  const found: Definition[] = [];
  const tryEach = (short: string, runs: string[][]): void => {
    const long = runs.find((run) => spells(short.toLowerCase(), run, language));
    if (long) found.push({ short, long: long.join(" ") });
  };
  const wordsOf = (phrase: string): string[] => phrase.match(/[\p{L}\d][\p{L}\d’']*/gu) ?? [];

  for (const { 1: short = "", index } of text.matchAll(SHORT_IN_BRACKETS)) {
    const before = wordsOf(text.slice(Math.max(0, index - LONGEST_FORM), index));
    tryEach(
      short,
      before.map((_, i) => before.slice(-i - 1)),
    );
  }
  for (const [, short = "", rest = ""] of text.matchAll(LONG_AFTER)) {
    const after = wordsOf(rest);
    tryEach(
      short,
      after.map((_, i) => after.slice(0, i + 1)),
    );
  }
  return found;
}

/** Each word must give its first letter, and may give its second. A function word may give none. */
function spells(short: string, run: string[], language: Language): boolean {
  // "Elastic Compute Cloud (EC2)" counts its letters.
  const letters = short.replace(/(\D?)(\d)/g, (_, letter, times) => letter.repeat(times));
  if (run.length < 2 || run.length > letters.length * 2) return false;
  let spelt = new Set([0]);
  for (const [i, each] of run.entries()) {
    const word = each.toLowerCase();
    const gifts = [word.slice(0, 1), word.slice(0, 2), ...(i > 0 && isFunctionWord(word, language) ? [""] : [])];
    spelt = new Set(
      [...spelt].flatMap((count) =>
        gifts.filter((gift) => letters.startsWith(gift, count)).map((gift) => count + gift.length),
      ),
    );
    if (spelt.size === 0) return false;
  }
  return spelt.has(letters.length);
}

export async function addAcronyms(
  tx: Queryable,
  documentId: number,
  passages: { id: number; definitions: Definition[]; language: Language }[],
): Promise<void> {
  const rows = passages.flatMap(({ id, definitions, language }) =>
    definitions
      .map(({ short, long }) => ({
        id,
        short,
        long,
        short_term: /\d/.test(short) ? short.toLowerCase() : termOf(short, language),
        long_terms: terms(long, language),
      }))
      .filter(({ long_terms }) => long_terms.length > 1),
  );
  if (rows.length === 0) return;
  await tx.query(sql`
    insert into footnote.acronyms (document_id, passage_id, short, long, short_term, long_terms)
    select ${documentId}, * from json_to_recordset(${JSON.stringify(rows)})
      as new (id int, short text, long text, short_term text, long_terms text[])
    on conflict do nothing`);
}

/** The acronyms whose short or long form is among `asked`. Of several meanings, the one defined most often. */
export function findAcronyms(db: Queryable, asked: string[], documents: DocumentSet): Promise<Acronym[]> {
  return db.query<Acronym>(sql`
    select distinct on (short_term)
      min(short) as short, min(long) as long, short_term as "shortTerm", long_terms as "longTerms"
    from footnote.acronyms
    where (short_term = any(${asked}) or (long_terms[1] = any(${asked}) and long_terms <@ ${asked}::text[]))
      and ${isInSet(documents)}
    group by short_term, long_terms order by short_term, count(*) desc, long_terms`);
}
