import { type Audience, visibleDocuments } from "../access/audience.ts";
import { type Queryable, sql } from "../store/database.ts";
import { documentsOf } from "./citations.ts";
import type { Citation } from "./outcome.ts";

/** Those of the documents that still exist, and that `audience` may see. */
export async function visibleAmong(db: Queryable, audience: Audience, documentIds: number[]): Promise<Set<number>> {
  const visible = await db.query<{ id: number }>(sql`
    select id from (${visibleDocuments(audience)}) as visible where id = any(${documentIds}::int[])`);
  return new Set(visible.map(({ id }) => id));
}

/** A record keeps its sources' words. These are the ones that may be shown to `audience` now. */
export async function visibleCitations(db: Queryable, audience: Audience, citations: Citation[]): Promise<Citation[]> {
  const visible = await visibleAmong(db, audience, citations.flatMap(documentsOf));
  return citations.filter((citation) => documentsOf(citation).every((id) => visible.has(id)));
}
