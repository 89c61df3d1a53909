import { type Audience, visibleCollections } from "../../access/audience.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import type { Placement } from "../ingest.ts";
import { IS_FREE } from "./lease.ts";
import type { NewSource, Source } from "./source.ts";

export interface ListedSource extends Source {
  documents: number;
  removedByHand: number;
  syncedAt: Date | null;
  error: string | null;
}

// Room for a handbook. More would let one message keep the bot busy for hours.
const MOST_PAGES_OF_A_MEMBER = 200;
const COLUMNS = sql`
  id, collection, name, kind, location, branch, subfolder, link_base as "linkBase", added_by as "addedBy",
  most_entries as "mostEntries"`;

export async function findSource(db: Queryable, collection: string, name: string): Promise<Source | undefined> {
  const [source] = await db.query<Source>(
    sql`select ${COLUMNS} from footnote.sources where collection = ${collection} and name = ${name}`,
  );
  return source;
}

/** A source that is added again keeps its owner. Once an admin has added it, it has no member's cap. */
export function saveSource(db: Queryable, source: NewSource, placement: Placement): Promise<Source> {
  const { collection, addedBy, ownOnly } = placement;
  return queryOne<Source>(
    db,
    sql`
    insert into footnote.sources as old
      (collection, name, kind, location, branch, subfolder, link_base, added_by, most_entries)
    values (${collection}, ${source.name}, ${source.kind}, ${source.location}, ${source.branch}, ${source.subfolder},
      ${source.linkBase}, ${addedBy}, ${ownOnly ? MOST_PAGES_OF_A_MEMBER : null})
    on conflict (collection, name) do update set
      kind = excluded.kind, location = excluded.location, link_base = excluded.link_base,
      most_entries = case when excluded.most_entries is not null then old.most_entries end
    returning ${COLUMNS}`,
  );
}

export function listSources(db: Queryable, audience: Audience): Promise<ListedSource[]> {
  return db.query<ListedSource>(sql`
    select ${COLUMNS}, synced_at as "syncedAt", error, counts.*
    from footnote.sources s, lateral (
      select count(*) filter (where d.sha256 = any (c.hashes))::integer as documents,
        count(*) filter (where c.stored and d.id is null)::integer as "removedByHand"
      from footnote.source_claims c left join footnote.documents d using (collection, name)
      where c.source_id = s.id) counts
    where collection in (${visibleCollections(audience)})
    order by collection, name`);
}

export function dueSources(db: Queryable, everyMinutes: number): Promise<Source[]> {
  return db.query<Source>(sql`
    select ${COLUMNS} from footnote.sources
    where synced_at is null or synced_at <= now() - make_interval(secs => ${everyMinutes * 60})
    order by synced_at nulls first`);
}

export async function recordSync(db: Queryable, { id }: Source, error: string | undefined): Promise<void> {
  await db.query(sql`update footnote.sources set synced_at = now(), error = ${error} where id = ${id}`);
}

export async function deleteSource(db: Queryable, { id }: Source): Promise<void> {
  await db.query(sql`delete from footnote.sources where id = ${id}`);
}

/** Deletes a source that has stored nothing, unless another process is syncing it and yet may. */
export async function deleteIfFruitless(db: Queryable, { id }: Source): Promise<void> {
  await db.query(sql`
    delete from footnote.sources where id = ${id} and ${IS_FREE}
      and not exists (select from footnote.source_claims where source_id = ${id} and stored)`);
}
