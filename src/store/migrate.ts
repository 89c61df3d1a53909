import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { KbError, messageOf } from "../errors.ts";
import { packagePath } from "../runtime/package.ts";
import { type Database, type Queryable, queryOne, sql } from "./database.ts";

const FOLDER = packagePath("supabase", "migrations");

const versionOf = (file: string): string => file.slice(0, file.indexOf("_"));

/** Brings the schema up to date. It is all or nothing, and processes that start together take turns. */
export async function migrate(db: Database): Promise<void> {
  const files = (await readdir(FOLDER)).filter((file) => /^\d+_.+\.sql$/.test(file)).sort();
  await db.transaction(async (tx) => {
    await tx.query(sql`select pg_advisory_xact_lock(hashtext('footnote.migrations'))`);
    const applied = await versionsIn(tx, "footnote.migrations");
    if (applied.some((version) => !files.map(versionOf).includes(version))) {
      throw new KbError("database", "This database was written by a newer release of Footnote. Upgrade Footnote.");
    }
    const pending = files.filter((file) => !applied.includes(versionOf(file)));
    if (pending.length === 0) return;

    await tx.script(`
      create schema if not exists footnote;
      create table if not exists footnote.migrations (version text primary key, applied_at timestamptz default now())`);
    const pushed = await versionsIn(tx, "supabase_migrations.schema_migrations");
    for (const file of pending) {
      // `supabase db push` runs these same files, and keeps a ledger of its own.
      if (!pushed.includes(versionOf(file))) {
        await tx.script(await readFile(join(FOLDER, file), "utf8")).catch((error) => {
          throw new KbError("database", `The migration ${file} failed: ${messageOf(error)}`, { cause: error });
        });
      }
      await tx.query(sql`insert into footnote.migrations (version) values (${versionOf(file)})`);
    }
  });
}

const LEDGERS = {
  "footnote.migrations": sql`select version from footnote.migrations`,
  "supabase_migrations.schema_migrations": sql`select version from supabase_migrations.schema_migrations`,
};

async function versionsIn(db: Queryable, ledger: keyof typeof LEDGERS): Promise<string[]> {
  const { exists } = await queryOne<{ exists: boolean }>(db, sql`select to_regclass(${ledger}) is not null as exists`);
  return exists ? (await db.query<{ version: string }>(LEDGERS[ledger])).map((row) => row.version) : [];
}
