import { KbError } from "../errors.ts";
import { type Queryable, sql } from "../store/database.ts";
import { type Audience, visibleCollections } from "./audience.ts";

export interface Collection {
  name: string;
  /** `channels` and `thread` collections are read in their `places` only. */
  visibility: "public" | "team" | "channels" | "thread";
  places: string[];
}

export const TEAM_COLLECTION = "team";

/** Stands for the name of a collection that the reader may not see. */
export const UNNAMED_COLLECTION = "a limited collection";

/** Who sees these can't be changed. */
export const isBuiltIn = (name: string): boolean => [TEAM_COLLECTION, "public"].includes(name);

/** Whether it holds what was added in one DM, channel or thread, and is named by that place's key. */
export const belongsToOnePlace = ({ name, places }: Collection): boolean => places.includes(name);

/** What people may call a collection or a token. */
export const NAME = {
  pattern: /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,62}$/u,
  rule: "up to 63 letters, digits, spaces, dots, dashes and underscores",
};

/** Names that people choose never hold a colon, which marks the collections that belong to one place. */
export function collectionName(input: string): string {
  const name = input.trim().toLowerCase().normalize("NFC");
  if (NAME.pattern.test(name)) return name;
  throw new KbError("usage", `A collection's name is ${NAME.rule}.`);
}

/** Creates a collection unless there is one of that name, whose visibility is then left as it is. */
export async function ensureCollection(db: Queryable, { name, visibility, places }: Collection): Promise<void> {
  await db.query(sql`
    insert into footnote.collections (name, visibility, places) values (${name}, ${visibility}, ${places})
    on conflict (name) do nothing`);
}

export async function saveCollection(db: Queryable, { name, visibility, places }: Collection): Promise<void> {
  if (isBuiltIn(name) && visibility !== name) {
    throw new KbError("usage", `Who sees the collection named ${name} can't be changed. Make another collection.`);
  }
  await db.query(sql`
    insert into footnote.collections (name, visibility, places) values (${name}, ${visibility}, ${places})
    on conflict (name) do update set visibility = excluded.visibility, places = excluded.places`);
}

export function listCollections(db: Queryable, audience: Audience): Promise<Collection[]> {
  return db.query<Collection>(sql`
    select name, visibility, places from footnote.collections
    where name in (${visibleCollections(audience)}) order by name`);
}
