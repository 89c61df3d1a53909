import { type Database, queryOne, sql } from "../store/database.ts";

const CHANGED_SHARE = 0.2;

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
  await db.query(sql`vacuum (analyze) footnote.documents, footnote.passages, footnote.postings, footnote.vectors`);
}
