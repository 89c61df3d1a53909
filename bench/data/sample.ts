import { PASSAGE_JSON, type Passage } from "../../src/search/passage.ts";
import { type Database, sql } from "../../src/store/database.ts";

/** A passage of the real documents, from which generated ones are made. */
export interface RealPassage extends Passage {
  vector: Float32Array;
}

export async function readPassages(db: Database): Promise<RealPassage[]> {
  const rows = await db.query<{ passage: Passage; vector: string }>(sql`
    select ${PASSAGE_JSON} as passage, v.embedding::text as vector
    from footnote.passages p join footnote.documents d on d.id = p.document_id
    join footnote.vectors v on v.passage_id = p.id order by d.name, p.ordinal`);
  if (rows.length === 0) throw new Error("No passage was embedded. Check the folder of documents, and run kb doctor.");
  return rows.map(({ passage, vector }) => ({ ...passage, vector: Float32Array.from(JSON.parse(vector)) }));
}
