import { type Queryable, sql } from "../store/database.ts";
import type { Language } from "../text/language.ts";
import { documentsIn, type Scope, type Scored } from "./scope.ts";

// BM25's usual constants.
const K1 = 1.2;
const B = 0.75;

export interface IndexedPassage {
  id: number;
  terms: string[];
}

export async function addPostings(tx: Queryable, documentId: number, passages: IndexedPassage[]): Promise<void> {
  const postings = passages.flatMap(({ id, terms }) => {
    const frequencies = new Map<string, number>();
    for (const term of terms) frequencies.set(term, (frequencies.get(term) ?? 0) + 1);
    return Array.from(frequencies, ([term, frequency]) => ({ term, id, frequency, length: terms.length }));
  });
  await tx.query(sql`
    insert into footnote.postings (document_id, term, passage_id, frequency, passage_length)
    select ${documentId}, * from unnest(
      ${postings.map((p) => p.term)}::text[], ${postings.map((p) => p.id)}::int[],
      ${postings.map((p) => p.frequency)}::int2[], ${postings.map((p) => p.length)}::int2[])`);
}

/** What BM25 needs to know of the passages in a scope. What lies outside it has no effect on a score. */
export interface Corpus {
  size: number;
  meanLength: number;
  /** The languages of its documents, the most used first. */
  languages: Language[];
  /** The oldest analyser that any of its postings came from. */
  analyser: number;
}

export async function describeCorpus(db: Queryable, scope: Scope): Promise<Corpus> {
  const rows = await db.query<{ language: Language; size: number; length: number; analyser: number }>(sql`
    select language, sum(passage_count)::float8 as size, sum(term_count)::float8 as length, min(analyser) as analyser
    from footnote.documents where passage_count > 0 and id in (${documentsIn(scope)})
    group by language order by size desc, language`);
  const size = rows.reduce((sum, row) => sum + row.size, 0);
  return {
    size,
    meanLength: rows.reduce((sum, row) => sum + row.length, 0) / size || 1,
    languages: rows.map(({ language }) => language),
    analyser: Math.min(...rows.map(({ analyser }) => analyser)),
  };
}

/** How many passages have each of `terms`. Those that none has are left out. */
export async function countPassages(db: Queryable, terms: string[], scope: Scope): Promise<Map<string, number>> {
  if (terms.length === 0) return new Map();
  const rows = await db.query<{ term: string; count: number }>(sql`
    select term, count(*)::int from footnote.postings
    where term = any(${terms}::text[]) and document_id in (${documentsIn(scope)}) group by term`);
  return new Map(rows.map(({ term, count }) => [term, count]));
}

/** BM25's weight for a term that `count` passages have. */
export function rarity(count: number, { size }: Corpus): number {
  return Math.log(1 + (Math.max(0, size - count) + 0.5) / (count + 0.5));
}

/** BM25. `weights` holds each term's rarity, times how much it counts in the query. */
export function searchKeywords(
  db: Queryable,
  weights: Map<string, number>,
  { meanLength }: Corpus,
  scope: Scope,
  limit: number,
): Promise<Scored[]> {
  return db.query<Scored>(sql`
    select passage_id as id, sum(
      weight * frequency * ${K1 + 1}::float8
        / (frequency + ${K1 * (1 - B)}::float8 + ${(K1 * B) / meanLength}::float8 * passage_length)) as score
    from unnest(${[...weights.keys()]}::text[], ${[...weights.values()]}::float8[]) as query (term, weight)
    join footnote.postings using (term)
    where document_id in (${documentsIn(scope)})
    group by passage_id order by score desc, passage_id limit ${limit}`);
}
