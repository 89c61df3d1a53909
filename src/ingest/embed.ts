import type { Embedder } from "../models/embedders/embedder.ts";
import { reindexStale } from "../search/indexing.ts";
import { PASSAGE_JSON, type Passage, searchableText } from "../search/passage.ts";
import { saveVectors } from "../search/vectors.ts";
import { type SearchDeps, withModel } from "../search/with-model.ts";
import { type Database, queryOne, type Sql, sql } from "../store/database.ts";

const BATCH = 64;

export interface EmbedOptions {
  onProgress?(done: number, total: number): void;
  /** Stops after the batches in hand. */
  signal?: AbortSignal;
}

const withoutVector = (model: string): Sql =>
  sql`not exists (select from footnote.vectors v where v.passage_id = p.id and v.model = ${model})`;

export async function countUnembedded(db: Database, model: string): Promise<number> {
  const statement = sql`select count(*)::int from footnote.passages p where ${withoutVector(model)}`;
  return (await queryOne<{ count: number }>(db, statement)).count;
}

/**
 * Brings the index up to date: postings from an earlier release, and each passage that has no vector from the current
 * model. If that can't be had, the passages wait for a later call.
 */
export async function embedPending(deps: SearchDeps, options: EmbedOptions = {}): Promise<void> {
  await reindexStale(deps.db, options.signal);
  await withModel("embedder", deps, (embedder) => embedAll(deps.db, embedder, options));
}

async function embedAll(db: Database, embedder: Embedder, { onProgress, signal }: EmbedOptions): Promise<void> {
  const total = await countUnembedded(db, embedder.id);
  const batches = pendingBatches(db, embedder.id, signal);
  let done = 0;

  async function drain(): Promise<void> {
    for await (const passages of batches) {
      const texts = passages.map((passage) => searchableText(passage.document, passage));
      const vectors = await embedder.embed(texts, "background");
      await saveVectors(
        db,
        embedder.id,
        vectors.map((vector, i) => ({ id: (passages[i] as Passage).id, vector })),
      );
      done += passages.length;
      onProgress?.(done, Math.max(done, total));
    }
  }

  // Two share the batches, so that the model works on one while the other is stored. A failure ends both.
  const failure = (await Promise.allSettled([drain(), drain()])).find((result) => result.status === "rejected");
  if (failure) throw failure.reason;
}

async function* pendingBatches(db: Database, model: string, signal?: AbortSignal): AsyncGenerator<Passage[]> {
  for (let after = 0; !signal?.aborted; ) {
    const rows = await db.query<{ passage: Passage }>(sql`
      select ${PASSAGE_JSON} as passage from footnote.passages p join footnote.documents d on d.id = p.document_id
      where p.id > ${after} and ${withoutVector(model)} order by p.id limit ${BATCH}`);
    const last = rows.at(-1);
    if (!last) return;
    after = last.passage.id;
    yield rows.map(({ passage }) => passage);
  }
}
