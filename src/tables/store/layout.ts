// How a table's rows lie in the store: under a random key and numbered columns, so that no name of a user's is there.
import pg from "pg";
import type { Cell, Column, ColumnType } from "../../readers/reading.ts";
import { ROW_NUMBER, type StoredTable } from "../table.ts";
import type { TableStore } from "./table-store.ts";

export const SCHEMA = "footnote_tables";

// A row must fit in 8,160 bytes, and a cell takes up to 24 of them before Postgres moves it out. A table with more
// columns is kept in several parts.
const COLUMNS_A_PART = 300;
/** The most that Postgres gives in a result. */
const MOST_COLUMNS = 1_600;
const CELLS_A_BATCH = 100_000;
const CHARACTERS_A_BATCH = 4_000_000;

// Every number is `numeric`: sums of money are exact, and 1 / 2 is not 0.
export const SQL_TYPES: Record<ColumnType, string> = {
  integer: "numeric",
  number: "numeric",
  boolean: "boolean",
  date: "date",
  timestamp: "timestamp",
  time: "time",
  text: "text",
};

interface Part {
  relation: string;
  columns: { index: number; type: string }[];
}

type Typed = Pick<Column, "type">;

function partsOf(storage: string, columns: Typed[]): Part[] {
  const all = columns.map(({ type }, index) => ({ index, type: SQL_TYPES[type] }));
  return Array.from({ length: Math.ceil(all.length / COLUMNS_A_PART) }, (_, part) => ({
    relation: `${SCHEMA}.${storage}_${part}`,
    columns: all.slice(part * COLUMNS_A_PART, (part + 1) * COLUMNS_A_PART),
  }));
}

/** Loads in batches, so that memory stays flat and questions get their turn in between. */
export async function storeRows(
  store: TableStore,
  storage: string,
  columns: Typed[],
  rows: Iterable<Cell[]>,
): Promise<void> {
  const loader = await startLoading(store, storage, columns);
  for (const batch of batches(rows)) await loader.append(batch);
  await loader.finish();
}

export interface Loader {
  append(rows: Cell[][]): Promise<void>;
  finish(): Promise<void>;
}

export async function startLoading(store: TableStore, storage: string, columns: Typed[]): Promise<Loader> {
  const parts = partsOf(storage, columns);
  // With a key, Postgres leaves out the parts that a query doesn't use.
  const key = parts.length > 1 ? "primary key" : "not null";
  for (const { relation, columns } of parts) {
    const cells = columns.map(({ index, type }) => `c${index} ${type}`);
    await store.write(`create table ${relation} (n integer ${key}, ${cells.join(", ")})`);
  }
  let stored = 0;
  return {
    async append(rows) {
      for (const { relation, columns } of parts) {
        const cells = columns.map(({ type }, i) => `unnest($${i + 1}::${type}[])`);
        await store.write(
          `insert into ${relation} select generate_series(${stored + 1}, ${stored + rows.length}), ${cells.join(", ")}`,
          columns.map(({ index }) => rows.map((row) => row[index])),
        );
      }
      stored += rows.length;
    },
    // PGlite has no autovacuum, and without statistics a join is planned blind.
    finish: async () => void (await store.write(`analyze ${parts.map(({ relation }) => relation).join(", ")}`)),
  };
}

function* batches(rows: Iterable<Cell[]>): Generator<Cell[][]> {
  const batch: Cell[][] = [];
  let characters = 0;
  for (const row of rows) {
    for (const cell of row) if (typeof cell === "string") characters += cell.length;
    if (batch.push(row) * row.length < CELLS_A_BATCH && characters < CHARACTERS_A_BATCH) continue;
    yield batch.splice(0);
    characters = 0;
  }
  if (batch.length > 0) yield batch;
}

export async function dropRows(store: TableStore, storage: string): Promise<void> {
  const { rows } = await store.write(
    "select tablename from pg_tables where schemaname = $1 and starts_with(tablename, $2)",
    [SCHEMA, `${storage}_`],
  );
  if (rows.length > 0) await store.write(`drop table if exists ${rows.map(([name]) => `${SCHEMA}.${name}`)}`);
}

/** A SELECT that gives the table under its own column names. One too wide for that gives the `mentioned` columns. */
export function selectRows({ storage, columns }: StoredTable, mentioned: Set<string>): string {
  const cells = columns.flatMap(({ name }, index) =>
    columns.length <= MOST_COLUMNS || mentioned.has(name) ? `c${index} as ${pg.escapeIdentifier(name)}` : [],
  );
  if (mentioned.has(ROW_NUMBER)) cells.push(`n as ${ROW_NUMBER}`);
  const from = partsOf(storage, columns).map(({ relation }, i) => (i ? `left join ${relation} using (n)` : relation));
  return `select ${cells.join(", ")} from ${from.join(" ")}`;
}

/** A SELECT that gives each row, in the file's order, as one array of texts named `cells`, however wide it is. */
export function selectCells(storage: string, columns: Typed[]): string {
  // `offset 0` has each part made into an array before the join, which could not hold all their columns.
  const parts = partsOf(storage, columns).map(({ relation, columns }, i) => {
    const cells = columns.map(({ index }) => `c${index}::text`);
    return `(select n, array[${cells}] as cells from ${relation} offset 0) as p${i}`;
  });
  const from = parts.map((part, i) => (i ? `join ${part} using (n)` : part));
  return `select ${parts.map((_part, i) => `p${i}.cells`).join(" || ")} as cells from ${from.join(" ")} order by n`;
}

export const isTooWideForStar = ({ columns }: StoredTable): boolean => columns.length > MOST_COLUMNS;
