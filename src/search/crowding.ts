import { type Queryable, sql } from "../store/database.ts";
import type { Candidate } from "./candidates.ts";

// The passages of one table all repeat its header, so they match together, and SQL answers from it anyway.
const MOST_OF_A_TABLE = 3;

/**
 * Keeps a table's many passages from crowding out everything else: all but its best go last. `findWithout` searches
 * again without the given documents, for what the table kept from being found at all.
 */
export async function withoutCrowding(
  db: Queryable,
  candidates: Candidate[],
  findWithout: (documentIds: number[]) => Promise<Candidate[]>,
): Promise<Candidate[]> {
  const surplus = await db.query<{ id: number; documentId: number }>(sql`
    select id, document_id as "documentId" from (
      select p.id, p.document_id, row_number() over (partition by t.id order by place) as rank
      from unnest(${candidates.map(({ id }) => id)}::int[]) with ordinality as candidate (id, place)
      join footnote.passages p using (id)
      join footnote.tables t on t.document_id = p.document_id and t.passages @> p.ordinal) as ranked
    where rank > ${MOST_OF_A_TABLE}`);
  if (surplus.length === 0) return candidates;

  const [found, last] = [candidates, surplus].map((some) => new Set(some.map(({ id }) => id)));
  const crowded = surplus.length * 2 > candidates.length;
  const others = crowded ? await findWithout([...new Set(surplus.map(({ documentId }) => documentId))]) : [];
  const best = candidates[0]?.score ?? 0;
  return [
    ...candidates.map((each) => (last?.has(each.id) ? { ...each, score: each.score - best } : each)),
    ...others.filter(({ id }) => !found?.has(id)),
  ].sort((a, b) => b.score - a.score);
}
