import pg from "pg";
import type { Config } from "../config/schema.ts";
import { codeOf, KbError, messageOf } from "../errors.ts";
import type { Cell } from "../readers/reading.ts";
import type { Scope } from "../search/scope.ts";
import type { Queryable } from "../store/database.ts";
import { findTables } from "./catalog.ts";
import { type GuardedQuery, guard } from "./guard/guard.ts";
import { castBeforeRounding } from "./guard/rounding.ts";
import { isTooWideForStar, selectRows } from "./store/layout.ts";
import type { Run, TableStore } from "./store/table-store.ts";
import type { StoredTable } from "./table.ts";

export interface TableDeps {
  db: Queryable;
  tables: TableStore;
  config: Pick<Config, "tables">;
}

export interface SqlResult {
  sql: string;
  /** Those that it read. */
  tables: StoredTable[];
  columns: string[];
  rows: Cell[][];
  /** Whether the query had more rows than these. */
  capped: boolean;
}

const MAX_ROW_BYTES = 250_000;
const UNDEFINED_TABLE = "42P01";
// The classes of SQLSTATE that a query brings on itself: from "feature not supported" to "program limit exceeded".
const QUERY_FAULT = /^(0A|2[0-25F]|42|53|54)/;

/** The one way in which SQL that is not ours is run: guarded, over the tables in `scope`, capped and timed. */
export async function runSql(text: string, scope: Scope, deps: TableDeps): Promise<SqlResult> {
  const written = await guard(text);
  // What runs has passed the guard itself. A comment among the arguments can spoil the cast, and then it is left out.
  const query =
    written.roundings.length > 0
      ? await guard(castBeforeRounding(text, written.roundings)).catch(() => written)
      : written;
  const { maxRows, querySeconds } = deps.config.tables;
  for (let attempt = 1; ; attempt++) {
    const tables = await resolve(query, scope, deps.db);
    try {
      const result = await deps.tables.read(querySeconds * 1000, (run) => fetchRows(run, bind(query, tables), maxRows));
      return { sql: written.text, tables, ...result };
    } catch (error) {
      // A new version may have replaced the table since it was looked up.
      if (codeOf(error) !== UNDEFINED_TABLE || attempt > 1) throw explain(error, querySeconds);
    }
  }
}

/** A table outside the scope gets the very words of one that doesn't exist. */
async function resolve(query: GuardedQuery, scope: Scope, db: Queryable): Promise<StoredTable[]> {
  const found = await findTables(db, scope, [...query.relations]);
  for (const name of query.relations) {
    if (query.defined.has(name) || found.some((table) => table.name === name)) continue;
    throw new KbError("sql", `There is no table named ${name}.`);
  }
  const wide = query.columns.has("*") && found.find(isTooWideForStar);
  if (wide) throw new KbError("sql", `${wide.name} has too many columns for *. Name the ones that you need.`);
  return found;
}

/** Gives each table's name its meaning for this statement alone. The line breaks end a comment in the query. */
function bind({ text, columns }: GuardedQuery, tables: StoredTable[]): string {
  const names = tables.map(
    (table) => `${pg.escapeIdentifier(table.name)} as not materialized (${selectRows(table, columns)})`,
  );
  return `${names.length > 0 ? `with ${names.join(", ")}` : ""} select * from (\n${text}\n) as result`;
}

async function fetchRows(run: Run, select: string, maxRows: number): Promise<Omit<SqlResult, "sql" | "tables">> {
  const { fields } = await run(`${select} limit 0`);
  // As JSON, numbers are numbers and dates are ISO 8601, untouched by this machine's time zone.
  const { rows } = await run(`
    select case when pg_column_size(r.*) <= ${MAX_ROW_BYTES} then array(select value from json_each(to_json(r.*))) end
    from (${select} limit ${maxRows + 1}) as r`);
  return {
    columns: fields.map(({ name }) => name),
    rows: rows.slice(0, maxRows).map(([row]) => toCells(row)),
    capped: rows.length > maxRows,
  };
}

function toCells(row: unknown): Cell[] {
  if (!Array.isArray(row)) {
    throw new KbError("sql", `A row of the result is over ${MAX_ROW_BYTES / 1000} kB. Select less text.`);
  }
  return row.map((value) => {
    if (typeof value === "string") return value.replace(/^(\d{4}-\d\d-\d\dT[\d:.]+)\+00:00$/, "$1");
    return typeof value === "object" && value !== null ? JSON.stringify(value) : value;
  });
}

function explain(error: unknown, querySeconds: number): unknown {
  if (codeOf(error) === "timeout") {
    const advice = "Narrow it, or raise tables.querySeconds in kb.config.yaml.";
    return new KbError("timeout", `The query was stopped after ${querySeconds} s. ${advice}`);
  }
  if (error instanceof KbError || !QUERY_FAULT.test(codeOf(error) ?? "")) return error;
  return new KbError("sql", `The query failed: ${messageOf(error)}.`, { cause: error });
}
