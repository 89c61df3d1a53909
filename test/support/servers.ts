import { randomBytes } from "node:crypto";
import pg from "pg";
import type { Environment } from "../../src/config/load.ts";
import { freshDataDir } from "./folders.ts";

/** Only ever used to create and drop other databases. */
export const POSTGRES_URL = process.env.TEST_DATABASE_URL || process.env.DATABASE_URL;
export const REDIS_URL = process.env.TEST_REDIS_URL || process.env.REDIS_URL;

export type Form = "embedded" | "postgres" | "postgres and redis";

/** The forms of the store that can be tested here, for `describe.each`. */
export const FORMS: Form[] = POSTGRES_URL ? ["embedded", "postgres"] : ["embedded"];
/** The same and, where there is a Redis, the form that queues its jobs there. */
export const QUEUE_FORMS: Form[] = POSTGRES_URL && REDIS_URL ? [...FORMS, "postgres and redis"] : FORMS;

/** The variables of a new, empty store, for `testApp` or `kb`. It is removed when the test run ends. */
export async function freshStore(form: Form): Promise<Environment> {
  if (form === "embedded") return { KB_DATA_DIR: freshDataDir() };
  const url = new URL(POSTGRES_URL ?? "");
  const name = `${process.env.KB_TEST_DATABASES}_${randomBytes(4).toString("hex")}`;
  await administer(`create database ${name}`);
  url.pathname = name;
  return { DATABASE_URL: url.href, ...(form === "postgres and redis" && { REDIS_URL }) };
}

export async function administer(statement: string, url = POSTGRES_URL) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}

/** Drops the databases whose names start with `prefix`, with their logins and their queues. */
export async function dropDatabases(prefix: string) {
  if (!POSTGRES_URL) return;
  for (const { datname } of await administer(`select datname from pg_database where datname ^@ '${prefix}'`)) {
    const url = Object.assign(new URL(POSTGRES_URL), { pathname: datname }).href;
    const [installation] = await administer("select id from footnote.installation", url).catch(() => []);
    const readers = await administer("select login from footnote.table_reader", url).catch(() => []);
    if (installation && REDIS_URL) await dropKeys(REDIS_URL, `footnote-${installation.id}:*`);
    await administer(`drop database ${datname} with (force)`);
    for (const { login } of readers) await administer(`drop role if exists ${pg.escapeIdentifier(login)}`);
  }
  for (const { rolname } of await administer(`select rolname from pg_roles where rolname ^@ '${prefix}'`)) {
    await administer(`drop role ${rolname}`);
  }
}

async function dropKeys(url: string, pattern: string) {
  const redis = new (await import("ioredis")).Redis(url);
  for await (const keys of redis.scanStream({ match: pattern })) if (keys.length > 0) await redis.del(keys);
  redis.disconnect();
}
