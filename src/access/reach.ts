// Which collections a program may read.
import { KbError } from "../errors.ts";
import type { Queryable } from "../store/database.ts";
import type { Audience } from "./audience.ts";
import { collectionName, listCollections } from "./collections.ts";

export interface Reach {
  /** Null for all that the team shares, now and later. */
  collections: string[] | null;
  /** Those among them that are limited to channels. One that is limited later closes to it. */
  opened: string[];
}

/** Nobody can give a program a collection that they can't see themselves. */
export async function reachOf(db: Queryable, giver: Audience, typed: string[]): Promise<Reach> {
  const names = [...new Set(typed.map(collectionName))];
  const visible = await listCollections(db, giver);
  const opened = names.filter((name) => {
    const collection = visible.find((known) => known.name === name);
    if (!collection)
      throw new KbError("not-found", `There is no collection named ${name}. Add a document to it first.`);
    return collection.visibility === "channels";
  });
  return { collections: names.length > 0 ? names : null, opened };
}

/** A program that is tied to public collections alone stands for the public, and gets nothing that is the team's. */
export async function audienceOfReach(db: Queryable, id: string, { collections, opened }: Reach): Promise<Audience> {
  const open = collections && (await listCollections(db, { clearance: "public", places: [], collections }));
  return {
    clearance: open && open.length === collections.length ? "public" : "team",
    places: [id],
    collections: collections ?? undefined,
    opened,
    // What is asked of a limited collection is no more the team's to read than the collection is.
    confinedTo: opened.length > 0 ? id : undefined,
  };
}
