import { type Queryable, sql } from "../store/database.ts";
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

/** BM25, with its statistics taken over the scope alone. `weights` says how much each term of the query counts. */
export function searchKeywords(
  db: Queryable,
  weights: Map<string, number>,
  scope: Scope,
  limit: number,
): Promise<Scored[]> {
  return db.query<Scored>(sql`
    with scope as materialized (${documentsIn(scope)}),
    corpus as (
      select sum(passage_count)::float8 as size, sum(term_count)::float8 / nullif(sum(passage_count), 0) as mean_length
      from footnote.documents where id in (select id from scope)),
    matches as (
      select passage_id, frequency::float8, passage_length, weight, count(*) over (partition by term) as matching
      from unnest(${[...weights.keys()]}::text[], ${[...weights.values()]}::float8[]) as query (term, weight)
      join footnote.postings using (term)
      where document_id in (select id from scope))
    select passage_id as id, sum(
      weight * ln(1 + (size - matching + 0.5) / (matching + 0.5)) * frequency * ${K1 + 1}
        / (frequency + ${K1} * (${1 - B} + ${B} * passage_length::float8 / mean_length))) as score
    from matches, corpus
    group by passage_id order by score desc, passage_id limit ${limit}`);
}
