import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, KbError, messageOf } from "../errors.ts";
import { packagePath } from "../runtime/package.ts";
import { type Database, type Queryable, queryOne, sql, type Transaction, takeTurn } from "./database.ts";

const FOLDER = packagePath("supabase", "migrations");
const INSUFFICIENT_PRIVILEGE = "42501";
const CREATE_LEDGER = `
  create schema if not exists footnote;
  create table if not exists footnote.migrations (version text primary key, applied_at timestamptz default now())`;

const versionOf = (file: string): string => file.slice(0, file.indexOf("_"));

async function migrationFiles(): Promise<string[]> {
  return (await readdir(FOLDER)).filter((file) => /^\d+_.+\.sql$/.test(file)).sort();
}

const hasAll = (files: string[], versions: string[]): boolean =>
  versions.every((version) => files.some((file) => versionOf(file) === version));

/** Whether this release has every one of these migrations. */
export async function knowsMigrations(versions: string[]): Promise<boolean> {
  return hasAll(await migrationFiles(), versions);
}

export function appliedMigrations(db: Queryable): Promise<string[]> {
  return versionsIn(db, "footnote.migrations");
}

/** Makes whoever else would change the schema wait until this transaction ends. */
export async function lockSchema(tx: Transaction): Promise<void> {
  await takeTurn(tx, "footnote.migrations");
}

/** Brings the schema up to date. It is all or nothing, and processes that start together take turns. */
export async function migrate(db: Database): Promise<void> {
  await db.transaction(async (tx) => {
    await lockSchema(tx);
    // `supabase db push` runs these same files, and keeps a ledger of its own.
    await applyPending(tx, { runAlready: await versionsIn(tx, "supabase_migrations.schema_migrations") });
  });
}

/** Applies the migrations that the ledger lacks, or `only` those among them. Refuses a newer release's ledger. */
export async function applyPending(
  tx: Transaction,
  { only, runAlready = [] }: { only?: string[]; runAlready?: string[] } = {},
): Promise<void> {
  const [applied, files] = await Promise.all([appliedMigrations(tx), migrationFiles()]);
  if (!hasAll(files, applied)) {
    throw new KbError("database", "This database was written by a newer release of Footnote. Upgrade Footnote.");
  }
  if (applied.length === 0) await apply(tx, "ledger", CREATE_LEDGER);
  for (const file of files) {
    const version = versionOf(file);
    if (applied.includes(version) || (only && !only.includes(version))) continue;
    if (!runAlready.includes(version)) await apply(tx, file, await readFile(join(FOLDER, file), "utf8"));
    await tx.query(sql`insert into footnote.migrations (version) values (${version})`);
  }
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
