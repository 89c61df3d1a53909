import { type Audience, visibleCollections } from "../access/audience.ts";
import { empty, type Sql, sql } from "../store/database.ts";

export interface Scope {
  audience: Audience;
  /** Searches only the document of this name. */
  document?: string | undefined;
  /** Searches only the documents with these ids. */
  among?: number[] | undefined;
  /** Leaves out the documents with these ids. */
  except?: number[] | undefined;
}

export interface Scored {
  id: number;
  score: number;
}

/** A condition on a row of `footnote.documents`. */
export function isInScope({ audience, document, among, except }: Scope): Sql {
  return sql`
    collection in (${visibleCollections(audience)})
    ${document ? sql`and name = ${document}` : empty} ${among ? sql`and id = any(${among})` : empty}
    ${except ? sql`and id <> all(${except})` : empty}`;
}

/** A subquery for the ids of the documents to search. */
export function documentsIn(scope: Scope): Sql {
  return sql`select id from footnote.documents where ${isInScope(scope)}`;
}
