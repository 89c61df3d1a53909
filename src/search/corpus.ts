import { type Queryable, type Sql, sql } from "../store/database.ts";
import type { Language } from "../text/language.ts";
import { isInScope, type Scope } from "./scope.ts";

/** Documents that an audience may see, as one bit for each id. */
export interface DocumentSet {
  bitmap: Buffer;
}

/** The passages in a scope, and what BM25 needs to know of them. What lies outside it has no effect on a score. */
export interface Corpus {
  documents: DocumentSet;
  size: number;
  meanLength: number;
  /** The languages of its documents, the most used first. */
  languages: Language[];
  /** The oldest analyser that any of its postings came from. */
  analyser: number;
}

export async function describeCorpus(db: Queryable, scope: Scope): Promise<Corpus> {
  const rows = await db.query<{
    language: Language;
    size: number;
    length: number;
    analyser: number;
    ids: number[];
  }>(sql`
    select language, sum(passage_count)::float8 as size, sum(term_count)::float8 as length, min(analyser) as analyser,
      to_json(array_agg(id)) as ids
    from footnote.documents where passage_count > 0 and ${isInScope(scope)}
    group by language order by size desc, language`);
  const size = rows.reduce((sum, row) => sum + row.size, 0);
  return {
    documents: documentSet(rows.flatMap(({ ids }) => ids)),
    size,
    meanLength: rows.reduce((sum, row) => sum + row.length, 0) / size || 1,
    languages: rows.map(({ language }) => language),
    analyser: Math.min(...rows.map(({ analyser }) => analyser)),
  };
}

export function documentSet(ids: number[]): DocumentSet {
  const bitmap = Buffer.alloc((ids.reduce((most, id) => Math.max(most, id), 0) >> 3) + 1);
  for (const id of ids) bitmap[id >> 3] = (bitmap[id >> 3] as number) | (1 << (id & 7));
  return { bitmap };
}

/**
 * A condition that `column` holds the id of one of these documents. A subquery would be worked out again for each of
 * a search's statements, and Postgres, which can't tell its size, would at times compare every row with every id.
 */
export function isInSet({ bitmap }: DocumentSet, column: Sql = sql`document_id`): Sql {
  return sql`case when ${column} < ${bitmap.length * 8} then get_bit(${bitmap}::bytea, ${column}) = 1 else false end`;
}
