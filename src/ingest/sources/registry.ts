import { type Audience, visibleCollections } from "../../access/audience.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import type { Placement } from "../ingest.ts";
import type { NewSource, Source } from "./source.ts";

export interface ListedSource extends Source {
  documents: number;
  removedByHand: number;
  syncedAt: Date | null;
  error: string | null;
}

// A process that dies frees its source within this time.
const LEASE_SECONDS = 60;
const COLUMNS = sql`id, collection, name, kind, location, branch, subfolder, link_base as "linkBase", added_by as "addedBy"`;

export async function findSource(db: Queryable, collection: string, name: string): Promise<Source | undefined> {
  const [source] = await db.query<Source>(
    sql`select ${COLUMNS} from footnote.sources where collection = ${collection} and name = ${name}`,
  );
  return source;
}

/** A source that is added again keeps its owner. */
export function saveSource(db: Queryable, source: NewSource, { collection, addedBy }: Placement): Promise<Source> {
  return queryOne<Source>(
    db,
    sql`
    insert into footnote.sources (collection, name, kind, location, branch, subfolder, link_base, added_by)
    values (${collection}, ${source.name}, ${source.kind}, ${source.location}, ${source.branch}, ${source.subfolder},
      ${source.linkBase}, ${addedBy})
    on conflict (collection, name) do update set
      kind = excluded.kind, location = excluded.location, link_base = excluded.link_base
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

/** Keeps other processes from syncing or removing a source while `work` runs. */
export async function withLease<T>(db: Queryable, { id, name }: Source, work: () => Promise<T>): Promise<T> {
  const extend = sql`update footnote.sources set leased_until = now() + make_interval(secs => ${LEASE_SECONDS}) where id = ${id}`;
  const taken = await db.query(sql`${extend} and (leased_until is null or leased_until < now()) returning id`);
  if (taken.length === 0) throw new KbError("busy", `${name} is being synced just now. Try again in a minute.`);
  // If the database is down, the work itself fails and says so.
  const renewal = setInterval(() => db.query(extend).catch(() => {}), (LEASE_SECONDS * 1000) / 3);
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    await db.query(sql`update footnote.sources set leased_until = null where id = ${id}`);
  }
}
