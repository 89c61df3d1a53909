import { type Audience, visibleDocuments } from "../access/audience.ts";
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

/** A subquery for the ids of the documents to search. */
export function documentsIn({ audience, document, among, except }: Scope): Sql {
  const visible = visibleDocuments(audience);
  if (!document && !among && !except) return visible;
  return sql`
    select id from footnote.documents where id in (${visible})
    ${document ? sql`and name = ${document}` : empty} ${among ? sql`and id = any(${among})` : empty}
    ${except ? sql`and id <> all(${except})` : empty}`;
}
