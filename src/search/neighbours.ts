import { type Database, sql } from "../store/database.ts";
import { type Hit, PASSAGE_JSON, type Passage } from "./passage.ts";

// Neighbours double or treble what a model must read, so only the best hits get them.
const WIDENED_HITS = 3;

/**
 * The hits, with the passages just before and after the best of them, under the same heading. Each neighbour is a hit
 * of its own, so that a quote from it is cited with its own page. A hit and its neighbours are in the document's order.
 */
export async function withNeighbours(hits: Hit[], { db }: { db: Database }): Promise<Hit[]> {
  const rows = await db.query<{ beside: number; passage: Passage }>(sql`
    select hit.id as beside, ${PASSAGE_JSON} as passage
    from footnote.passages hit
    join footnote.passages p on p.document_id = hit.document_id and p.headings = hit.headings
      and p.ordinal in (hit.ordinal - 1, hit.ordinal + 1)
    join footnote.documents d on d.id = p.document_id
    where hit.id = any(${hits.slice(0, WIDENED_HITS).map(({ id }) => id)})`);

  const found = new Map(hits.map((hit) => [hit.id, hit]));
  const widened = hits.flatMap((hit) => {
    const neighbours = rows
      .filter(({ beside }) => beside === hit.id)
      .map(({ passage }) => found.get(passage.id) ?? { ...passage, score: hit.score });
    return [hit, ...neighbours].sort((a, b) => a.ordinal - b.ordinal);
  });
  return [...new Map(widened.map((hit) => [hit.id, hit])).values()];
}
