import { type Audience, visibleDocuments } from "../access/audience.ts";
import { documentsIn, type Scope } from "../search/scope.ts";
import { type Queryable, type Sql, sql } from "../store/database.ts";
import { COLUMN_DESCRIPTIONS } from "./column-descriptions.ts";
import { CODEBOOK_ENTRIES, type NearbyEntry, withMeanings } from "./describe/codebook-join.ts";
import type { StoredTable } from "./table.ts";

/**
 * A subquery for the `id`, `document_id` and SQL `name` of the tables that `audience` may see. Where two collections
 * have a table of one name, the later document's is `name__2`, but only for those who see both.
 */
export function tableNames(audience: Audience): Sql {
  return sql`
    select id, document_id, case
      when place = 1 then name
      when octet_length(name) <= 56 then name || '__' || place
      else left(name, 14) || '__' || left(md5(name), 6) || place end as name
    from (
      select id, document_id, name, row_number() over (partition by name order by document_id) as place
      from footnote.tables where document_id in (${visibleDocuments(audience)})) as visible`;
}

/** The tables in `scope` that have these names, in the order of the names. */
export async function findTables(db: Queryable, scope: Scope, names: string[]): Promise<StoredTable[]> {
  if (names.length === 0) return [];
  const found = await db.query<StoredTable & { entries: NearbyEntry[]; written: [string, string][] }>(sql`
    select t.id, named.name, t.title, d.id as "documentId", d.name as document, d.url, t.storage,
      t.row_count as "rowCount", t.columns, t.notes, t.summary,
      array(
        select json_build_object('key', e.key, 'meaning', e.meaning, 'context', e.context, 'document', book.name)
        from ${CODEBOOK_ENTRIES} order by book.name) as entries,
      array(select json_build_array(w.column_name, w.description) from ${COLUMN_DESCRIPTIONS}) as written
    from (${tableNames(scope.audience)}) as named
    join footnote.tables t using (id) join footnote.documents d on d.id = t.document_id
    where named.name = any(${names}) and d.id in (${documentsIn(scope)})
    order by array_position(${names}, named.name)`);
  return found.map(({ entries, written, ...table }) => withMeanings(table, entries, new Map(written)));
}
