import { type Audience, visibleCollections } from "../access/audience.ts";
import { type Queryable, type Sql, sql } from "../store/database.ts";
import { tableNames } from "../tables/catalog.ts";
import { sweepStorage } from "../tables/store/loose-storage.ts";
import type { IngestDeps } from "./ingest.ts";
import { releaseAfter } from "./originals.ts";

export interface StoredDocument {
  id: number;
  name: string;
  collection: string;
  sha256: string;
  pipeline: number;
  passages: number;
  /** SQL names. */
  tables: string[];
  warnings: string[];
  url: string | null;
  addedBy: string | null;
  storedAt: Date;
}

const selectDocuments = (tables: Sql): Sql => sql`
  select id, name, collection, sha256, pipeline, passage_count as passages, coalesce(tables, '{}') as tables, warnings,
    url, added_by as "addedBy", stored_at as "storedAt"
  from footnote.documents left join (
    select document_id as id, array_agg(name order by id) as tables from (${tables}) as t group by 1) as own using (id)`;

/** All that the audience may see, or only those called `name`. */
export function listDocuments(db: Queryable, audience: Audience, name?: string): Promise<StoredDocument[]> {
  return db.query<StoredDocument>(sql`
    ${selectDocuments(tableNames(audience))}
    where collection in (${visibleCollections(audience)}) and name = coalesce(${name}, name)
    order by collection, name`);
}

/** For writers, which name the collection that they write to. */
export async function findDocument(
  db: Queryable,
  collection: string,
  name: string,
): Promise<StoredDocument | undefined> {
  const [found] = await db.query<StoredDocument>(sql`
    ${selectDocuments(sql`select id, document_id, name from footnote.tables`)}
    where collection = ${collection} and name = ${name}`);
  return found;
}

/** For a file that is now found at another address, with the same bytes. */
export async function relink(db: Queryable, { id }: StoredDocument, url: string | undefined): Promise<void> {
  await db.query(sql`update footnote.documents set url = ${url} where id = ${id}`);
}

export async function removeDocument(
  document: StoredDocument,
  deps: Pick<IngestDeps, "db" | "originals" | "tables">,
): Promise<void> {
  const row = sql`delete from footnote.documents where id = ${document.id}`;
  await releaseAfter(() => deps.db.query(row), document.sha256, deps);
  await sweepStorage(deps);
}
