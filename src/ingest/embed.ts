import type { Embedder } from "../models/embedders/embedder.ts";
import { ModelError } from "../models/language/language-model.ts";
import { PASSAGE_JSON, type Passage, searchableText } from "../search/passage.ts";
import type { SearchDeps } from "../search/search.ts";
import { saveVectors } from "../search/vectors.ts";
import { type Database, queryOne, type Sql, sql } from "../store/database.ts";

const BATCH = 64;

export interface EmbedOptions {
  onProgress?(done: number, total: number): void;
  /** Stops after the batch in hand. */
  signal?: AbortSignal;
}

const withoutVector = (model: string): Sql =>
  sql`not exists (select from footnote.vectors v where v.passage_id = p.id and v.model = ${model})`;

export async function countUnembedded(db: Database, model: string): Promise<number> {
  const statement = sql`select count(*)::int from footnote.passages p where ${withoutVector(model)}`;
  return (await queryOne<{ count: number }>(db, statement)).count;
}

/** Embeds each passage that has no vector from the current model. If that can't be had, they wait for a later call. */
export async function embedPending({ db, models, notices }: SearchDeps, options: EmbedOptions = {}): Promise<void> {
  if (!models.embedder) return;
  try {
    await embedAll(db, models.embedder, options);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notices.once("embedder", `${error.message} Search is by keyword until it can be had.`);
  }
}

async function embedAll(db: Database, embedder: Embedder, { onProgress, signal }: EmbedOptions): Promise<void> {
  const total = await countUnembedded(db, embedder.id);
  let done = 0;
  for (let after = 0; !signal?.aborted; ) {
    const rows = await db.query<{ passage: Passage }>(sql`
      select ${PASSAGE_JSON} as passage from footnote.passages p join footnote.documents d on d.id = p.document_id
      where p.id > ${after} and ${withoutVector(embedder.id)} order by p.id limit ${BATCH}`);
    const passages = rows.map(({ passage }) => passage);
    const last = passages.at(-1);
    if (!last) return;
    const vectors = await embedder.embed(
      passages.map((passage) => searchableText(passage.document, passage)),
      "background",
    );
    await saveVectors(
      db,
      embedder.id,
      vectors.map((vector, i) => ({ id: (passages[i] as Passage).id, vector })),
    );
    after = last.id;
    done += passages.length;
    onProgress?.(done, Math.max(done, total));
  }
}
