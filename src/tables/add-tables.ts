import { messageOf } from "../errors.ts";
import { type LanguageModel, ModelError } from "../models/language/language-model.ts";
import type { Reading, Section } from "../readers/reading.ts";
import type { Notices } from "../runtime/notices.ts";
import { type Queryable, sql, takeTurn } from "../store/database.ts";
import { proseSections, tableSections } from "./describe/as-text.ts";
import { describeByModel } from "./describe/by-model.ts";
import { codebookEntries, columnKey } from "./describe/codebook.ts";
import { profile } from "./describe/profile.ts";
import { sqlNames, uniqueName } from "./sql-names.ts";
import { storeRows } from "./store/layout.ts";
import { claimStorage, reserveStorage, sweepStorage } from "./store/loose-storage.ts";
import type { TableStore } from "./store/table-store.ts";
import type { Profile, StoredTable } from "./table.ts";
import { nameTerms, tableTerms, valueTerms } from "./table-terms.ts";

export interface AddTablesDeps {
  db: Queryable;
  tables: TableStore;
  models: { llm: LanguageModel | undefined };
  notices: Notices;
}

/** A table whose rows are in the store, and that no reader can see yet. */
export interface LoadedTable extends Omit<StoredTable, "id" | "documentId" | "url"> {
  /** Its description and rows, for search. */
  sections: Section[];
  prose: Section[];
}

export interface PlacedTable extends LoadedTable {
  /** The ordinal of the first passage made of its `sections`, and of the one after the last. */
  passages: [number, number];
}

/** A workbook with a sheet for each day would otherwise cost hundreds of calls. */
const MOST_DESCRIBED = 12;

/** Loads a file's tables for `publish` to make visible. What it doesn't publish, and what it replaces, is dropped. */
export async function withLoadedTables<Result>(
  document: string,
  reading: Reading,
  deps: AddTablesDeps,
  publish: (tables: LoadedTable[]) => Promise<Result>,
): Promise<Result> {
  const names = sqlNames(document, reading.tables);
  const reserved: string[] = [];
  try {
    const loaded: LoadedTable[] = [];
    for (const [i, table] of reading.tables.entries()) {
      const { table: name = "", columns: columnNames = [] } = names[i] ?? {};
      const storage = await reserveStorage(deps.db);
      reserved.push(storage);
      await storeRows(deps.tables, storage, table.columns, table.rows);
      const profiles = profile(table);
      const columns = table.columns.map((column, c) => ({
        ...column,
        ...(profiles[c] as Profile),
        name: columnNames[c] as string,
      }));
      loaded.push({
        name,
        title: table.title ?? null,
        document,
        storage,
        rowCount: table.rows.length,
        columns,
        notes: table.notes,
        summary: null,
        sections: tableSections(table, columns),
        prose: proseSections(table, columns),
      });
    }
    return await publish(await described(loaded, deps));
  } finally {
    // What is left is swept another time, so a failure here doesn't decide how the file fared.
    await sweepStorage(deps, reserved).catch((error) =>
      deps.notices.once("sweep", `The rows of an old table could not be dropped yet: ${messageOf(error)}`),
    );
  }
}

async function described(tables: LoadedTable[], { models: { llm }, notices }: AddTablesDeps): Promise<LoadedTable[]> {
  if (!llm) return tables;
  const done: LoadedTable[] = [];
  try {
    for (const table of tables.slice(0, MOST_DESCRIBED))
      done.push({ ...table, ...(await describeByModel(table, llm)) });
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notices.once("describe-table", `${error.message} Tables are added without its description of them.`);
  }
  return [...done, ...tables.slice(done.length)];
}

/** Makes these the document's tables, in the transaction that makes the rest of its new version visible. */
export async function replaceTables(tx: Queryable, documentId: number, tables: PlacedTable[]): Promise<void> {
  const before = await tx.query<{ name: string; title: string | null }>(sql`
    delete from footnote.tables where document_id = ${documentId} returning name, title`);
  if (tables.length === 0) return;
  const taken = await namesInCollection(tx, documentId);
  for (const table of tables) {
    const { title, storage, rowCount, columns, notes, summary, document, passages } = table;
    // A table that had to be `sales_2` stays that, also when `sales` has gone since.
    const kept = before.find((old) => old.title === title && old.name.replace(/_\d+$/, "") === table.name)?.name;
    await claimStorage(tx, storage);
    await tx.query(sql`
      insert into footnote.tables (document_id, name, title, storage, row_count, columns, notes, summary, passages,
        name_terms, value_terms, column_keys)
      values (${documentId}, ${uniqueName(kept ?? table.name, taken)}, ${title}, ${storage}, ${rowCount},
        ${JSON.stringify(columns)}, ${notes}, ${summary}, int4range(${passages[0]}, ${passages[1]}),
        ${[...new Set([...tableTerms(document.replace(/\.\w+$/, ""), title, summary), ...columns.flatMap(nameTerms)])]},
        ${[...new Set(columns.flatMap(valueTerms))]}, ${columns.map(({ header }) => columnKey(header))})`);
  }
}

async function namesInCollection(tx: Queryable, documentId: number): Promise<Set<string>> {
  await takeTurn(tx, "footnote.tables");
  const rows = await tx.query<{ name: string }>(sql`
    select t.name from footnote.tables t join footnote.documents d on d.id = t.document_id
    where d.collection = (select collection from footnote.documents where id = ${documentId})`);
  return new Set(rows.map(({ name }) => name));
}

/** Keeps what the document says about columns, if it is a codebook, for the tables beside it. */
export async function replaceCodebook(tx: Queryable, id: number, document: string, reading: Reading): Promise<void> {
  await tx.query(sql`delete from footnote.codebook_entries where document_id = ${id}`);
  const entries = codebookEntries(document, reading).map((entry) => ({ ...entry, terms: tableTerms(entry.meaning) }));
  if (entries.length === 0) return;
  await tx.query(sql`
    insert into footnote.codebook_entries
    select ${id}, * from json_to_recordset(${JSON.stringify(entries)})
      as entry (key text, meaning text, context text, terms text[])`);
}
