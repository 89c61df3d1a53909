import { type Queryable, type Sql, sql } from "../store/database.ts";
import { type DocumentSet, isInSet } from "./corpus.ts";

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
  if (postings.length === 0) return;
  await tx.query(sql`
    insert into footnote.postings (document_id, term, passage_id, frequency, passage_length)
    select ${documentId}, * from unnest(
      ${postings.map((p) => p.term)}::text[], ${postings.map((p) => p.id)}::int[],
      ${postings.map((p) => p.frequency)}::int2[], ${postings.map((p) => p.length)}::int2[])`);
}

/** A condition that a posting belongs to a published passage of these documents. */
export function isPostingIn(documents: DocumentSet): Sql {
  // Behind `unnest`, the list is hashed whatever Postgres takes its length to be.
  return sql`
    ${isInSet(documents)} and passage_id not in (select unnest(array(select id from footnote.staged_passages)))`;
}
