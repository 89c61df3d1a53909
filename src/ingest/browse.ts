// Documents as a person looks through them.
import { type Audience, visibleCollections, visibleDocuments } from "../access/audience.ts";
import type { Collection } from "../access/collections.ts";
import { KbError } from "../errors.ts";
import { type Queryable, type Sql, sql } from "../store/database.ts";
import type { Originals } from "../store/originals/originals.ts";

export interface DocumentEntry {
  id: number;
  name: string;
  collection: string;
  sha256: string;
  pages: number | null;
  passages: number;
  tables: number;
  warnings: string[];
  url: string | null;
  addedBy: string | null;
  storedAt: Date;
}

export interface NumberedPassage {
  ordinal: number;
  page: number | null;
  headings: string[];
  text: string;
}

export interface Slice {
  offset: number;
  limit: number;
}

export interface Listed<Item> {
  items: Item[];
  total: number;
}

const ENTRY = sql`
  id, name, collection, sha256, pages, passage_count as passages, warnings, url, added_by as "addedBy",
  stored_at as "storedAt", (select count(*)::int from footnote.tables where document_id = d.id) as tables`;

/** A condition that `text` holds each of the words, in any case. */
export function holdsWords(text: Sql, words = ""): Sql {
  return sql`not exists (
    select from unnest(${words.split(/\s+/)}::text[]) as word where strpos(lower(${text}), lower(word)) = 0)`;
}

/** Newest first. */
export async function browseDocuments(
  db: Queryable,
  audience: Audience,
  { words, collection, offset, limit }: Slice & { words?: string | undefined; collection?: string | undefined },
): Promise<Listed<DocumentEntry>> {
  const matching = sql`
    footnote.documents d where collection in (${visibleCollections(audience)})
      and collection = coalesce(${collection}, collection) and ${holdsWords(sql`name`, words)}`;
  const [counted] = await db.query<{ total: number }>(sql`select count(*)::int as total from ${matching}`);
  const items = await db.query<DocumentEntry>(sql`
    select ${ENTRY} from ${matching} order by stored_at desc, id desc offset ${offset} limit ${limit}`);
  return { items, total: counted?.total ?? 0 };
}

export async function openDocument(db: Queryable, audience: Audience, id: number): Promise<DocumentEntry> {
  const [document] = await db.query<DocumentEntry>(sql`
    select ${ENTRY} from footnote.documents d where id = ${id} and collection in (${visibleCollections(audience)})`);
  if (!document) throw new KbError("not-found", "That document has been removed, or is not open to you.");
  return document;
}

export function passagesOf(db: Queryable, audience: Audience, id: number, slice: Slice): Promise<NumberedPassage[]> {
  return db.query<NumberedPassage>(sql`
    select ordinal, page, headings, text from footnote.passages
    where document_id = ${id} and document_id in (${visibleDocuments(audience)}) and ordinal >= ${slice.offset}
    order by ordinal limit ${slice.limit}`);
}

export async function originalOf(originals: Originals, { name, sha256 }: DocumentEntry): Promise<Uint8Array> {
  const bytes = await originals.get(sha256);
  if (!bytes) throw new KbError("not-found", `The original of ${name} is missing from the store. Add the file again.`);
  return bytes;
}

export function countedCollections(db: Queryable, audience: Audience): Promise<(Collection & { documents: number })[]> {
  return db.query(sql`
    select name, visibility, places, (select count(*)::int from footnote.documents where collection = c.name) as documents
    from footnote.collections c where name in (${visibleCollections(audience)})
    order by name = any(places), name <> 'team', name`);
}
