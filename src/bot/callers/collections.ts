// An admin's changes to collections. One is limited to channels in the chat, where the bot can tell who reads them.
import { OPERATOR } from "../../access/audience.ts";
import { recordAction } from "../../access/audit.ts";
import type { Caller } from "../../access/caller.ts";
import {
  belongsToOnePlace,
  type Collection,
  collectionName,
  listCollections,
  saveCollection,
} from "../../access/collections.ts";
import { KbError } from "../../errors.ts";
import type { Database, Queryable } from "../../store/database.ts";
import { namedCollection } from "../audiences.ts";

type Shared = "public" | "team";

/** Those that people have named, and not those that belong to one place. */
export async function namedCollections(db: Queryable, { audience }: Caller): Promise<Collection[]> {
  return (await listCollections(db, audience)).filter((collection) => !belongsToOnePlace(collection));
}

export async function createCollection(
  db: Database,
  caller: Caller,
  typed: string,
  visibility: Shared,
): Promise<string> {
  const name = collectionName(typed);
  await db.transaction(async (tx) => {
    // Saving over one that is limited to channels would open it.
    if ((await listCollections(tx, { ...OPERATOR, collections: [name] })).length > 0)
      throw new KbError("duplicate", `There is a collection named ${name}. Choose another name.`);
    await saveCollection(tx, { name, visibility, places: [] });
    await recordAction(tx, caller, "collection.create", name, { visibility });
  });
  return name;
}

export async function shareCollection(db: Database, caller: Caller, typed: string, visibility: Shared): Promise<void> {
  await db.transaction(async (tx) => {
    const { name } = namedCollection(await namedCollections(tx, caller), typed);
    await saveCollection(tx, { name, visibility, places: [] });
    await recordAction(tx, caller, "collection.share", name, { visibility });
  });
}
