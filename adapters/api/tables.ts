import { z } from "zod";
import { KbError } from "../../src/errors.ts";
import { listDocuments } from "../../src/ingest/documents.ts";
import { findTables } from "../../src/tables/catalog.ts";
import { contentsOf, meaningOf } from "../../src/tables/describe/outline.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { SQL_TYPES } from "../../src/tables/store/layout.ts";
import { ROW_NUMBER } from "../../src/tables/table.ts";
import { clean } from "../../src/text/clean.ts";
import { operation } from "./operation.ts";
import { cell } from "./shapes.ts";

export const tables = operation({
  name: "list_tables",
  summary: "List the tables that were read from spreadsheets, by their SQL names",
  scope: "tables",
  input: z.object({}),
  output: z.object({ tables: z.array(z.object({ name: z.string(), document: z.string() })) }),
  async run(_input, { app, caller }) {
    const documents = await listDocuments(app.db, caller.audience);
    return { tables: documents.flatMap(({ name: document, tables }) => tables.map((name) => ({ name, document }))) };
  },
});

export const describeTable = operation({
  name: "describe_table",
  summary: "Give a table's columns with their SQL types, meanings, values and codes. Read it before writing a query",
  scope: "tables",
  input: z.object({ name: z.string().max(200).transform(clean).describe("As list_tables gives it") }),
  output: z.object({
    name: z.string(),
    document: z.string(),
    rows: z.int(),
    notes: z.array(z.string()),
    columns: z.array(
      z.object({
        name: z.string(),
        type: z.string(),
        header: z.string(),
        means: z.string().optional(),
        holds: z.string(),
      }),
    ),
  }),
  async run({ name }, { app, caller: { audience } }) {
    const [table] = await findTables(app.db, { audience }, [name]);
    if (!table) throw new KbError("not-found", "There is no table of that name. See list_tables.");
    const columns = table.columns.map((column) => ({
      name: column.name,
      type: SQL_TYPES[column.type],
      header: column.header,
      means: meaningOf(column),
      holds: contentsOf(column, JSON.stringify),
    }));
    return { name, document: table.document, rows: table.rowCount, notes: table.notes, columns };
  },
});

export const queryTables = operation({
  name: "query_tables",
  summary:
    "Run one PostgreSQL SELECT over the tables. Name them with no schema, and use only ordinary functions and no " +
    `WITH RECURSIVE. Every table also has ${ROW_NUMBER}, the row's place in its file. Rows of totals have been taken out`,
  scope: "tables",
  input: z.object({ sql: z.string().min(1) }),
  output: z.object({ columns: z.array(z.string()), rows: z.array(z.array(cell)), capped: z.boolean() }),
  async run({ sql }, { app, caller: { audience } }) {
    const { columns, rows, capped } = await runSql(sql, { audience }, app);
    return { columns, rows, capped };
  },
});
