import { type Database, queryOne, raw, sql } from "../store/database.ts";

const CHANGED_SHARE = 0.2;
// Statistics of long texts and of vectors take long to gather, and no query is planned by them.
const TABLES = [
  "documents",
  "postings",
  "vectors (passage_id, model)",
  "sketches (centre_id)",
  "passages (id, document_id)",
];

/**
 * Vacuums the search tables once they have grown or shrunk by a fifth. PGlite has no autovacuum, and until a vacuum
 * keyword search must visit the table for each posting, which takes three times as long.
 */
export async function tidy(db: Database): Promise<void> {
  const { known, actual } = await queryOne<{ known: number; actual: number }>(
    db,
    sql`
      select reltuples as known, (select coalesce(sum(passage_count), 0)::float8 from footnote.documents) as actual
      from pg_class where oid = 'footnote.passages'::regclass`,
  );
  if (Math.abs(actual - known) <= known * CHANGED_SHARE) return;
  // One by one, so that a question can go in between.
  for (const table of TABLES) await db.query(sql`vacuum (analyze) footnote.${raw(table)}`);
}
