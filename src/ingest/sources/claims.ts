import { type Queryable, sql } from "../../store/database.ts";
import { findDocument, removeDocument, type StoredDocument } from "../documents.ts";
import type { Source, SourceDeps } from "./source.ts";

/** A source's hold on a document's name. */
export interface Claim {
  key: string;
  name: string;
  hashes: string[];
  stored: boolean;
  version: string | null;
}

export type Standing =
  | { kind: "held"; document: StoredDocument }
  | { kind: "replaced-by-hand" }
  | { kind: "removed-by-hand" }
  | { kind: "not-stored" };

export function claimsOf(db: Queryable, source: Source): Promise<Claim[]> {
  return db.query<Claim>(
    sql`select key, name, hashes, stored, version from footnote.source_claims where source_id = ${source.id} order by name`,
  );
}

export async function standingOf(db: Queryable, source: Source, claim: Claim): Promise<Standing> {
  const document = await findDocument(db, source.collection, claim.name);
  if (!document) return { kind: claim.stored ? "removed-by-hand" : "not-stored" };
  return claim.hashes.includes(document.sha256) ? { kind: "held", document } : { kind: "replaced-by-hand" };
}

/**
 * Recorded before the document is stored, so that after a crash the source still knows it as its own.
 * False if the name is another source's, or a document's that was added by hand.
 */
export async function stake(
  db: Queryable,
  source: Source,
  { key, name }: Pick<Claim, "key" | "name">,
  hash: string,
): Promise<boolean> {
  const { id, collection } = source;
  const renewed = await db.query(sql`
    update footnote.source_claims set hashes = array_append(array_remove(hashes, ${hash}), ${hash})
    where source_id = ${id} and name = ${name} and key = ${key} returning name`);
  if (renewed.length > 0) return true;
  const staked = await db.query(sql`
    insert into footnote.source_claims (collection, name, source_id, key, hashes)
    select ${collection}::text, ${name}::text, ${id}::integer, ${key}::text, array[${hash}::text]
    where not exists (select from footnote.documents where collection = ${collection} and name = ${name})
    on conflict do nothing returning name`);
  return staked.length > 0;
}

export async function confirm(
  db: Queryable,
  source: Source,
  name: string,
  hash: string,
  version: string | undefined,
): Promise<void> {
  await db.query(sql`
    update footnote.source_claims set stored = true, hashes = array[${hash}::text], version = ${version}
    where source_id = ${source.id} and name = ${name}`);
}

/** Lets the next sync bring back what was removed by hand. */
export async function forgetRemovals(db: Queryable, source: Source): Promise<void> {
  await db.query(sql`
    delete from footnote.source_claims c where source_id = ${source.id}
      and not exists (select from footnote.documents d where d.collection = c.collection and d.name = c.name)`);
}

/** Has the next sync look at each file again, also where nothing in it has changed. */
export async function forgetVersions(db: Queryable, source: Source): Promise<void> {
  await db.query(sql`update footnote.source_claims set version = null where source_id = ${source.id}`);
}

/** Gives up a claim, and removes its document if that is still the source's own. Gives what it removed. */
export async function release(source: Source, claim: Claim, deps: SourceDeps): Promise<StoredDocument | undefined> {
  const standing = await standingOf(deps.db, source, claim);
  // Remembered even now, in case the file is only away for a while.
  if (standing.kind === "removed-by-hand") return undefined;
  const row = sql`source_id = ${source.id} and name = ${claim.name}`;
  // Otherwise a crash between the next two steps would look like a removal by hand.
  await deps.db.query(sql`update footnote.source_claims set stored = false where ${row}`);
  const document = standing.kind === "held" ? standing.document : undefined;
  if (document) await removeDocument(document, deps);
  await deps.db.query(sql`delete from footnote.source_claims where ${row}`);
  return document;
}
