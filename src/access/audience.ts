import { type Sql, sql } from "../store/database.ts";

/** Everyone who can read a reply. Every read of the knowledge base takes one, so that it can't be forgotten. */
export interface Audience {
  /** `public` when a guest or an outsider is among them; `operator` for whoever runs the command line. */
  clearance: "public" | "team" | "operator";
  /** The channel and the thread of the reply, which open the collections that are limited to them. */
  places: string[];
  /** Narrows the shared collections to those chosen for a channel. It never opens one. */
  collections?: string[];
  /** Collections that are limited to channels, and that a token was made for all the same. */
  opened?: string[];
  /** The place to which what is said here is confined. Absent where any member of the team could have read it. */
  confinedTo?: string | undefined;
}

/** The command line sees everything except the files that were attached to one question. */
export const OPERATOR: Audience = { clearance: "operator", places: [] };

const OPEN_TO: Record<Audience["clearance"], string[]> = {
  public: ["public"],
  team: ["public", "team"],
  operator: ["public", "team", "channels"],
};

/** A subquery for the names of the collections that `audience` may see. */
export function visibleCollections({ clearance, places, collections, opened = [] }: Audience): Sql {
  const chosen = collections ? sql`name = any(${collections})` : sql`true`;
  return sql`
    select name from footnote.collections
    where (visibility = any(${OPEN_TO[clearance]}) and ${chosen})
       or (visibility in ('channels', 'thread') and places && ${places}::text[])
       or (visibility = 'channels' and name = any(${opened}))`;
}

/** A subquery for the ids of the documents that `audience` may see. */
export function visibleDocuments(audience: Audience): Sql {
  return sql`select id from footnote.documents where collection in (${visibleCollections(audience)})`;
}
