import { setTimeout as sleep } from "node:timers/promises";
import type { Embedder } from "../models/embedders/embedder.ts";
import { reindexStale } from "../search/indexing.ts";
import { PASSAGE_JSON, type Passage, searchableText } from "../search/passage.ts";
import { sketchPending } from "../search/sketches.ts";
import { sweepStaged } from "../search/staging.ts";
import { saveVectors } from "../search/vectors.ts";
import { type SearchDeps, withModel } from "../search/with-model.ts";
import { type Database, queryOne, type Sql, sql } from "../store/database.ts";

const BATCH = 64;
const POLL_MS = 200;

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
export async function embedPending(deps: SearchDeps, { onProgress, signal }: EmbedOptions = {}): Promise<void> {
  const { db } = deps;
  await sweepStaged(db);
  await reindexStale(db, signal);
  await withModel("embedder", deps, async (embedder) => {
    const total = await countUnembedded(db, embedder.id);
    let done = 0;
    if (total > 0) {
      await embedAll(db, embedder, pendingBatches(db, embedder.id, signal), (count) => {
        done += count;
        onProgress?.(done, Math.max(done, total));
      });
    }
    await sketchPending(db, embedder.id, { signal });
  });
}

/** Runs `add`, and meanwhile gives the model the passages that it stores. Some are left for `embedPending`. */
export async function embedDuring(add: () => Promise<void>, deps: SearchDeps): Promise<void> {
  const added = new AbortController();
  await allEnded([
    add().finally(() => added.abort()),
    withModel("embedder", deps, (embedder) =>
      embedAll(deps.db, embedder, pendingBatches(deps.db, embedder.id, added.signal, { waits: true })),
    ),
  ]);
}

async function embedAll(
  db: Database,
  embedder: Embedder,
  batches: AsyncGenerator<Passage[]>,
  onSaved?: (count: number) => void,
): Promise<void> {
  async function drain(): Promise<void> {
    for await (const passages of batches) {
      const texts = passages.map((passage) => searchableText(passage.document, passage));
      const vectors = await embedder.embed(texts, "background");
      await saveVectors(
        db,
        embedder.id,
        vectors.map((vector, i) => ({ id: (passages[i] as Passage).id, vector })),
      );
      onSaved?.(passages.length);
    }
  }

  // Two share the batches, so that the model works on one while the other is stored. A failure ends both.
  await allEnded([drain(), drain()]);
}

/** Unlike `Promise.all`, leaves nothing running when it fails. */
async function allEnded(work: Promise<unknown>[]): Promise<void> {
  const failure = (await Promise.allSettled(work)).find((result) => result.status === "rejected");
  if (failure) throw failure.reason;
}

async function* pendingBatches(
  db: Database,
  model: string,
  signal: AbortSignal | undefined,
  { waits = false } = {},
): AsyncGenerator<Passage[]> {
  for (let after = 0; !signal?.aborted; ) {
    const rows = await db.query<{ passage: Passage }>(sql`
      select ${PASSAGE_JSON} as passage from footnote.passages p join footnote.documents d on d.id = p.document_id
      where p.id > ${after} and ${withoutVector(model)} order by p.id limit ${BATCH}`);
    const last = rows.at(-1);
    if (last) {
      after = last.passage.id;
      yield rows.map(({ passage }) => passage);
    } else if (waits) await sleep(POLL_MS, undefined, { signal }).catch(() => {});
    else return;
  }
}
