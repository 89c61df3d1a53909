import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, KbError, messageOf } from "../errors.ts";
import { packagePath } from "../runtime/package.ts";
import { type Database, type Queryable, queryOne, sql, type Transaction } from "./database.ts";

const FOLDER = packagePath("supabase", "migrations");
const INSUFFICIENT_PRIVILEGE = "42501";
const CREATE_LEDGER = `
  create schema if not exists footnote;
  create table if not exists footnote.migrations (version text primary key, applied_at timestamptz default now())`;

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

    await apply(tx, "ledger", CREATE_LEDGER);
    const pushed = await versionsIn(tx, "supabase_migrations.schema_migrations");
    for (const file of pending) {
      // `supabase db push` runs these same files, and keeps a ledger of its own.
      if (!pushed.includes(versionOf(file))) await apply(tx, file, await readFile(join(FOLDER, file), "utf8"));
      await tx.query(sql`insert into footnote.migrations (version) values (${versionOf(file)})`);
    }
  });
}

async function apply(tx: Transaction, name: string, script: string): Promise<void> {
  await tx.script(script).catch((error) => {
    const message = `The migration ${name} failed: ${messageOf(error)}.${fixFor(error)}`;
    throw new KbError("database", message, { cause: error });
  });
}

function fixFor(error: unknown): string {
  if (/extension.*vector/.test(messageOf(error)))
    return " Install pgvector 0.8 or later, and enable it as a superuser.";
  return codeOf(error) === INSUFFICIENT_PRIVILEGE ? " The user in DATABASE_URL must own the database." : "";
}

const LEDGERS = {
  "footnote.migrations": sql`select version from footnote.migrations`,
  "supabase_migrations.schema_migrations": sql`select version from supabase_migrations.schema_migrations`,
};

async function versionsIn(db: Queryable, ledger: keyof typeof LEDGERS): Promise<string[]> {
  const { exists } = await queryOne<{ exists: boolean }>(db, sql`select to_regclass(${ledger}) is not null as exists`);
  return exists ? (await db.query<{ version: string }>(LEDGERS[ledger])).map((row) => row.version) : [];
}
