import { type Audience, visibleDocuments } from "../access/audience.ts";
import { type Sql, sql } from "../store/database.ts";

export interface Scope {
  audience: Audience;
  /** Searches only the document of this name. */
  document?: string | undefined;
}

export interface Scored {
  id: number;
  score: number;
}

/** A subquery for the ids of the documents to search. */
export function documentsIn({ audience, document }: Scope): Sql {
  const visible = visibleDocuments(audience);
  return document ? sql`select id from footnote.documents where name = ${document} and id in (${visible})` : visible;
}
