import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Config } from "../config/schema.ts";
import { KbError } from "../errors.ts";
import { diagnose } from "../runtime/diagnose.ts";
import type { Diagnosis } from "../runtime/diagnosis.ts";
import { sha256 } from "../runtime/sha256.ts";
import { plural } from "../text/clean.ts";
import { queryOne, sql } from "./database.ts";
import type { Store } from "./store.ts";

const JOB_TIMEOUT_MS = 15_000;

/** Each part is put to work, since one that merely connects may still refuse a write. */
export async function diagnoseStore(store: Store, settings: Config["store"]): Promise<Diagnosis[]> {
  const { dataDir, databaseUrl, redisUrl, supabaseUrl } = settings;
  const database = databaseUrl ? `at ${new URL(databaseUrl).host}` : `embedded in ${dataDir}`;
  const files = supabaseUrl ? "Supabase Storage" : databaseUrl ? "the database" : "the data folder";
  return [
    await diagnose("Database", () => checkDatabase(store, database)),
    await diagnose("Original files", async () => {
      await storeAndDelete(store);
      return { state: "ok", detail: `Kept in ${files}.` };
    }),
    await diagnose("Job queue", async () => {
      await runJob(store);
      return {
        state: "ok",
        detail: `A job ran through ${redisUrl ? `Redis at ${new URL(redisUrl).host}` : "the database"}.`,
      };
    }),
  ];
}

async function checkDatabase({ db }: Store, where: string): Promise<Omit<Diagnosis, "name">> {
  const found = await queryOne<{
    postgres: string;
    pgvector: string;
    encoding: string;
    createsRoles: boolean;
    documents: number;
  }>(
    db,
    sql`
      select split_part(current_setting('server_version'), ' ', 1) as postgres,
        (select extversion from pg_extension where extname = 'vector') as pgvector,
        current_setting('server_encoding') as encoding,
        (select rolcreaterole or rolsuper from pg_roles where rolname = current_user) as "createsRoles",
        (select count(*)::int from footnote.documents) as documents`,
  );
  const detail = `Postgres ${found.postgres} with pgvector ${found.pgvector}, ${where}; ${plural(found.documents, "document")}.`;
  const olderThan = (least: string, version: string): boolean =>
    version.localeCompare(least, "en", { numeric: true }) < 0;
  const fixes = [
    olderThan("15", found.postgres) && "Upgrade to Postgres 15 or later.",
    olderThan("0.8", found.pgvector) && "Install pgvector 0.8 or later, and run: alter extension vector update",
    found.encoding !== "UTF8" && `Use a database whose encoding is UTF8, not ${found.encoding}.`,
    !found.createsRoles &&
      "Give the user in DATABASE_URL the CREATEROLE right: spreadsheets are read by a login of their own.",
  ].filter(Boolean);
  if (fixes.length > 0) return { state: "failed", detail, fix: fixes.join(" ") };
  return found.documents > 0
    ? { state: "ok", detail }
    : { state: "warning", detail, fix: "Add some with: kb ingest PATH" };
}

async function storeAndDelete({ originals }: Store): Promise<void> {
  const bytes = Buffer.from(randomUUID());
  await originals.put(sha256(bytes), bytes);
  const stored = await originals.get(sha256(bytes)).finally(() => originals.delete(sha256(bytes)));
  if (!stored || !bytes.equals(stored)) throw new KbError("database", "A file that was stored did not come back.");
}

async function runJob({ jobs }: Store): Promise<void> {
  const queue = jobs.queue("doctor");
  await queue.add({});
  await queue.work(async () => {});
  const deadline = Date.now() + JOB_TIMEOUT_MS;
  while ((await queue.depth()) > 0) {
    if (Date.now() > deadline) throw new KbError("timeout", "A job was queued, but no worker was given it.");
    await sleep(50);
  }
}
