import type { Audience } from "../access/audience.ts";
import { KbError } from "../errors.ts";
import { type Queryable, sql } from "../store/database.ts";
import { findTables, tableNames } from "../tables/catalog.ts";
import { runSql, type SqlResult, type TableDeps } from "../tables/run-sql.ts";
import { ROW_NUMBER, type StoredTable } from "../tables/table.ts";
import { clean } from "../text/clean.ts";
import { holdsWords, type Listed, type Slice } from "./browse.ts";

const FIRST_ROWS = 5;

export interface TableEntry {
  name: string;
  title: string | null;
  document: string;
  documentId: number;
  rows: number;
  columns: number;
}

export async function browseTables(
  db: Queryable,
  audience: Audience,
  { words, documentId, offset, limit }: Slice & { words?: string | undefined; documentId?: number },
): Promise<Listed<TableEntry>> {
  const matching = sql`
    (${tableNames(audience)}) as named join footnote.tables t using (id) join footnote.documents d on d.id = t.document_id
    where d.id = coalesce(${documentId}, d.id) and ${holdsWords(sql`concat_ws(' ', named.name, t.title, d.name)`, words)}`;
  const [counted] = await db.query<{ total: number }>(sql`select count(*)::int as total from ${matching}`);
  const items = await db.query<TableEntry>(sql`
    select named.name, t.title, d.name as document, d.id as "documentId", t.row_count as rows,
      jsonb_array_length(t.columns) as columns
    from ${matching} order by named.name offset ${offset} limit ${limit}`);
  return { items, total: counted?.total ?? 0 };
}

export async function openTable(db: Queryable, audience: Audience, name: string): Promise<StoredTable> {
  const [table] = await findTables(db, { audience }, [clean(name)]);
  if (!table) throw new KbError("not-found", "That table has been removed, or is not open to you.");
  return table;
}

export function firstRows(deps: TableDeps, audience: Audience, { name }: StoredTable): Promise<SqlResult> {
  return runSql(`select * from "${name}" order by ${ROW_NUMBER} limit ${FIRST_ROWS}`, { audience }, deps);
}
