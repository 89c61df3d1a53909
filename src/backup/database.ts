// The schema `footnote`, out and in. Tables are found in Postgres's catalog, so a new one needs no line here.
import pg from "pg";
import { codeOf } from "../errors.ts";
import { join, type Queryable, raw, sql, type Transaction } from "../store/database.ts";
import { applyPending, lockSchema } from "../store/migrate.ts";
import { inBatches } from "./cursor.ts";
import type { Entry, Write } from "./format.ts";

const { escapeIdentifier: quoted } = pg;

/** These are about the place where the data is kept. A backup leaves them out, and a restore leaves them alone. */
const OF_THE_PLACE = ["installation", "loose_storage", "original_notes", "originals", "table_reader"];

/** Rows that the schema which they claim to be in can't hold. */
class Misfit extends Error {}

// Postgres's classes of errors for a bad value and for a broken constraint.
const BAD_DATA = /^2[23]...$/;

export const isMisfit = (error: unknown): boolean => error instanceof Misfit || BAD_DATA.test(codeOf(error) ?? "");

interface Table {
  name: string;
  columns: { name: string; type: string }[];
}

function listTables(tx: Queryable): Promise<Table[]> {
  return tx.query<Table>(sql`
    select relname as name,
      json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) order by attnum) as columns
    from pg_class c join pg_attribute a on attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
    where relnamespace = 'footnote'::regnamespace and relkind = 'r' and relname <> all(${[...OF_THE_PLACE, "migrations"]})
    group by relname order by relname`);
}

const relation = ({ name }: Table): string => `footnote.${quoted(name)}`;

/** Must be the first thing in its transaction, which from then on sees the database as it was at this moment. */
export async function dumpDatabase(tx: Transaction, write: Write): Promise<void> {
  // Supabase rounds floating-point numbers in text unless told otherwise.
  await tx.script(`
    set transaction isolation level repeatable read, read only;
    set local extra_float_digits = 3; set local datestyle = iso; set local statement_timeout = 0`);
  for (const table of await listTables(tx)) {
    const columns = table.columns.map(({ name }) => name);
    const select = `select array[${columns.map((name) => `${quoted(name)}::text`)}] as cells from ${relation(table)}`;
    for await (const rows of inBatches(tx, select)) await write({ kind: "rows", table: table.name, columns, rows });
  }
  // The highest id in use would not do: a citation of a removed document must never come to mean a new one.
  const sequences = await tx.query<{ name: string; last: string }>(sql`
    select sequencename as name, last_value as last from pg_sequences
    where schemaname = 'footnote' and last_value is not null order by 1`);
  for (const sequence of sequences) await write({ kind: "sequence", ...sequence });
}

/** Builds the schema anew as the backup's release had it, fills it, and migrates it from there like any database. */
export async function replaceDatabase(
  tx: Transaction,
  migrations: string[],
  entries: AsyncIterable<Entry>,
): Promise<void> {
  await lockSchema(tx);
  await tx.script("set local statement_timeout = 0; alter schema footnote rename to footnote_replaced");
  await applyPending(tx, { only: migrations });
  await load(tx, entries);
  await applyPending(tx);
  for (const name of OF_THE_PLACE) {
    await tx.script(`drop table footnote.${name}; alter table footnote_replaced.${name} set schema footnote`);
  }
  await tx.script("drop schema footnote_replaced cascade");
}

async function load(tx: Transaction, entries: AsyncIterable<Entry>): Promise<void> {
  const tables = await listTables(tx);
  const alterAll = (how: string): Promise<void> =>
    tx.script(tables.map((table) => `alter table ${relation(table)} ${how}`).join(";"));
  // Without foreign keys the order of tables doesn't matter, and each key is checked once, when it is put back.
  const keys = await tx.query<{ drop: string; add: string }>(sql`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
    from pg_constraint where connamespace = 'footnote'::regnamespace and contype = 'f'`);
  await tx.script(keys.map(({ drop }) => drop).join(";"));
  await alterAll("disable trigger user");
  // The rows that migrations insert are in the backup too, unless they were deleted since.
  await tx.script(tables.map((table) => `delete from ${relation(table)}`).join(";"));

  for await (const entry of entries) {
    if (entry.kind === "rows") await insert(tx, tables, entry);
    if (entry.kind === "sequence")
      await tx.query(sql`select setval(${`footnote.${quoted(entry.name)}`}, ${entry.last})`);
  }

  await alterAll("enable trigger user");
  await tx.script(keys.map(({ add }) => add).join(";"));
}

async function insert(tx: Queryable, tables: Table[], entry: Extract<Entry, { kind: "rows" }>): Promise<void> {
  const table = tables.find(({ name }) => name === entry.table);
  const columns = entry.columns.flatMap((name) => table?.columns.find((column) => column.name === name) ?? []);
  if (!table || columns.length < entry.columns.length) throw new Misfit(`its schema has no such ${entry.table}`);
  const values = columns.map(({ type }, i) => sql`unnest(${entry.rows.map((row) => row[i])}::text[])::${raw(type)}`);
  await tx.query(sql`
    insert into ${raw(`${relation(table)} (${columns.map(({ name }) => quoted(name))})`)}
    overriding system value select ${join(values)}`);
}
