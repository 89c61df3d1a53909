import type { Audience } from "../../src/access/audience.ts";
import { ensureCollection } from "../../src/access/collections.ts";
import { PIPELINE } from "../../src/ingest/publish.ts";
import { preparePassages, replacePassages } from "../../src/search/indexing.ts";
import { saveVectors } from "../../src/search/vectors.ts";
import { type Database, queryOne, sql } from "../../src/store/database.ts";
import { type GeneratedDocument, generateDocuments } from "./generate.ts";
import { seeded } from "./random.ts";
import type { RealPassage } from "./sample.ts";

const THIRD = "third";

/** By the share of a generated store that they see. */
export const AUDIENCES = {
  all: { clearance: "team", places: [] },
  "a third": { clearance: "team", places: [], collections: [THIRD] },
  "1%": { clearance: "public", places: [] },
} satisfies Record<string, Audience>;

/** Stores `size` generated passages with the product's own indexing. Only the reader and the model are left out. */
export async function fill(db: Database, model: string, real: RealPassage[], size: number): Promise<void> {
  await ensureCollection(db, { name: THIRD, visibility: "team", places: [] });
  const random = seeded(1);
  let stored = 0;
  for (const { name, passages } of generateDocuments(real, 1)) {
    if (stored === size) return;
    const draw = random.fraction();
    const collection = draw < 0.01 ? "public" : draw > 2 / 3 ? THIRD : "team";
    const fitting = passages.slice(0, size - stored);
    await store(db, model, collection, { name, passages: fitting });
    stored += fitting.length;
  }
}

async function store(db: Database, model: string, collection: string, document: GeneratedDocument): Promise<void> {
  const { name, passages } = document;
  const prepared = await preparePassages(
    name,
    passages.map(({ text, headings }) => ({ text, headings })),
  );
  const ids = await db.transaction(async (tx) => {
    const { id } = await queryOne<{ id: number }>(
      tx,
      sql`
        insert into footnote.documents
          (collection, name, sha256, pipeline, passage_count, term_count, warnings, modified_at)
        values (${collection}, ${name}, ${name}, ${PIPELINE}, ${prepared.length},
          ${prepared.reduce((sum, { terms }) => sum + terms.length, 0)}, '{}', now())
        returning id`,
    );
    await replacePassages(tx, id, prepared);
    return tx.query<{ id: number }>(sql`select id from footnote.passages where document_id = ${id} order by ordinal`);
  });
  await saveVectors(
    db,
    model,
    passages.map(({ vector }, i) => ({ id: ids[i]?.id ?? 0, vector })),
  );
}
