import { type Database, empty, join, type Queryable, sql } from "../store/database.ts";
import { type DocumentSet, isInSet } from "./corpus.ts";
import type { Scored } from "./scope.ts";
import { findCentre, saveSketches, shortlist } from "./sketches.ts";
import { type EmbeddedPassage, toBinary } from "./vector-format.ts";

const SHORTLISTED_A_RESULT = 10;

/** Replaces the passages' vectors. Those that were removed in the meantime are passed over. */
export async function saveVectors(db: Database, model: string, passages: EmbeddedPassage[]): Promise<void> {
  const rows = passages.map(({ id, vector }) => sql`(${id}::int, ${toBinary(vector)}::vector)`);
  await db.transaction(async (tx) => {
    await tx.query(sql`
      insert into footnote.vectors (passage_id, document_id, model, embedding)
      select p.id, p.document_id, ${model}, new.embedding
      from (values ${join(rows)}) as new (id, embedding) join footnote.passages p using (id)
      for key share of p
      on conflict (passage_id) do update set model = excluded.model, embedding = excluded.embedding`);
    const centre = await findCentre(tx, model);
    if (centre) await saveSketches(tx, centre, passages);
  });
}

export interface VectorQuery {
  model: string;
  vector: Float32Array;
  documents: DocumentSet;
  limit: number;
}

/** The nearest passages by cosine. In a large store, only those are compared whose sketches are nearest. */
export function searchVectors(db: Database, query: VectorQuery): Promise<Scored[]> {
  const { model, vector, documents, limit } = query;
  return db.transaction(async (tx) => {
    const centre = await findCentre(tx, model);
    const isSketched = centre?.complete && centre.values.length === vector.length;
    const among = isSketched ? await shortlist(tx, centre, vector, documents, limit * SHORTLISTED_A_RESULT) : undefined;
    return nearest(tx, query, among);
  });
}

/** Compares every vector, or those of the passages in `among`. */
export function nearest(tx: Queryable, query: VectorQuery, among?: number[]): Promise<Scored[]> {
  const { model, vector, documents, limit } = query;
  return tx.query<Scored>(sql`
    select passage_id as id, -(embedding <#> ${toBinary(vector)}::vector) as score from footnote.vectors
    where ${isInSet(documents)} and model = ${model} and vector_dims(embedding) = ${vector.length}
      ${among ? sql`and passage_id = any(${among})` : empty}
    order by score desc, passage_id limit ${limit}`);
}
