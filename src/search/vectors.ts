import { type Database, join, sql } from "../store/database.ts";
import { documentsIn, type Scope, type Scored } from "./scope.ts";

const HEADER_BYTES = 4;

/** pgvector's binary form, which Postgres takes in twenty times as fast as text. */
function toBinary(vector: Float32Array): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + vector.byteLength);
  bytes.writeUInt16BE(vector.length);
  for (const [i, value] of vector.entries()) bytes.writeFloatBE(value, HEADER_BYTES + i * 4);
  return bytes;
}

export interface EmbeddedPassage {
  id: number;
  vector: Float32Array;
}

/** Replaces the passages' vectors. Those that were removed in the meantime are passed over. */
export async function saveVectors(db: Database, model: string, passages: EmbeddedPassage[]): Promise<void> {
  const rows = passages.map(({ id, vector }) => sql`(${id}::int, ${toBinary(vector)}::vector)`);
  await db.transaction((tx) =>
    tx.query(sql`
      insert into footnote.vectors (passage_id, document_id, model, embedding)
      select p.id, p.document_id, ${model}, new.embedding
      from (values ${join(rows)}) as new (id, embedding) join footnote.passages p using (id)
      for key share of p
      on conflict (passage_id) do update set model = excluded.model, embedding = excluded.embedding`),
  );
}

/** The nearest passages by cosine, among those that `model` embedded. */
export function searchVectors(
  db: Database,
  model: string,
  vector: Float32Array,
  scope: Scope,
  limit: number,
): Promise<Scored[]> {
  return db.transaction((tx) =>
    tx.query<Scored>(sql`
      select passage_id as id, -(embedding <#> ${toBinary(vector)}::vector) as score
      from footnote.vectors
      where model = ${model} and vector_dims(embedding) = ${vector.length} and document_id in (${documentsIn(scope)})
      order by score desc, passage_id limit ${limit}`),
  );
}
