import { type Queryable, type Sql, sql } from "../store/database.ts";
import type { Corpus, DocumentSet } from "./corpus.ts";
import { isPostingIn } from "./postings.ts";
import type { Scored } from "./scope.ts";

// BM25's usual constants.
const K1 = 1.2;
const B = 0.75;
// The index `postings_sample` holds one passage in 16. From 500 of those, a count is right to about 4%.
const SAMPLED = sql`passage_id % 16 = 0`;
const ESTIMATE = sql`case when count(*) >= 500 then count(*) * 16 end`;
// A search with more postings than this to read leaves out those of its weakest words at first.
const MOST_POSTINGS = 20_000;
const MOST_DEFERRED_WEIGHT = 0.3;
const SHORTLISTED_A_RESULT = 10;

/** How many passages have each of `terms`: exactly up to about 8,000. Those that none has are left out. */
export async function countPassages(
  db: Queryable,
  terms: string[],
  documents: DocumentSet,
): Promise<Map<string, number>> {
  if (terms.length === 0) return new Map();
  const postings = sql`footnote.postings where term = asked.term and ${isPostingIn(documents)}`;
  const rows = await db.query<{ term: string; count: number }>(sql`
    select term,
      coalesce((select ${ESTIMATE} from ${postings} and ${SAMPLED}), (select count(*) from ${postings}))::int as count
    from unnest(${terms}::text[]) as asked (term)`);
  return new Map(rows.filter(({ count }) => count > 0).map(({ term, count }) => [term, count]));
}

/** BM25's weight for a term that `count` passages have. */
export function rarity(count: number, { size }: Corpus): number {
  return Math.log(1 + (Math.max(0, size - count) + 0.5) / (count + 0.5));
}

export interface QueryTerm {
  term: string;
  /** Its rarity, times how much it counts in the query. */
  weight: number;
  /** How many passages have it. */
  count: number;
}

/** BM25. Words that are in very many passages add to the scores of those that the other words find. */
export function searchKeywords(db: Queryable, terms: QueryTerm[], corpus: Corpus, limit: number): Promise<Scored[]> {
  const shortlisted = limit * SHORTLISTED_A_RESULT;
  const deferred = weakest(terms, shortlisted);
  if (deferred.length === 0) return db.query<Scored>(bestBy(terms, corpus, limit));
  const leading = terms.filter((term) => !deferred.includes(term));
  return db.query<Scored>(sql`
    select id, score + coalesce((
      select sum(${scoreIn(corpus)}) from ${postingsOf(deferred, sql`passage_id = shortlist.id`)}), 0) as score
    from (${bestBy(leading, corpus, shortlisted)}) as shortlist order by 2 desc, id limit ${limit}`);
}

/** The terms that take long to read and do little to a score. Enough others are left to fill the shortlist. */
function weakest(terms: QueryTerm[], shortlisted: number): QueryTerm[] {
  let postings = terms.reduce((sum, { count }) => sum + count, 0);
  let spare = terms.reduce((sum, { weight }) => sum + weight, 0) * MOST_DEFERRED_WEIGHT;
  const deferred: QueryTerm[] = [];
  for (const term of terms.toSorted((a, b) => b.count - a.count)) {
    if (postings <= MOST_POSTINGS || term.weight > spare || postings - term.count < shortlisted) break;
    deferred.push(term);
    postings -= term.count;
    spare -= term.weight;
  }
  return deferred;
}

function bestBy(terms: QueryTerm[], corpus: Corpus, limit: number): Sql {
  return sql`
    select passage_id as id, sum(${scoreIn(corpus)}) as score from ${postingsOf(terms, isPostingIn(corpus.documents))}
    group by passage_id order by score desc, passage_id limit ${limit}`;
}

// `offset 0` makes this one look in the index for each term, whatever the statistics say.
function postingsOf(terms: QueryTerm[], condition: Sql): Sql {
  return sql`
    unnest(${terms.map(({ term }) => term)}::text[], ${terms.map(({ weight }) => weight * (K1 + 1))}::float8[])
      as query (term, weight),
    lateral (
      select passage_id, frequency, passage_length from footnote.postings
      where term = query.term and ${condition} offset 0) as posting`;
}

function scoreIn({ meanLength }: Corpus): Sql {
  return sql`
    weight * frequency / (frequency + ${K1 * (1 - B)}::float8 + ${(K1 * B) / meanLength}::float8 * passage_length)`;
}
