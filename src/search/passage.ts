import { basename, extname } from "node:path";
import { type Sql, sql } from "../store/database.ts";

/** The unit that is searched, quoted and shown to a model. */
export interface PassageText {
  text: string;
  headings: string[];
  page?: number | undefined;
}

export interface Passage extends PassageText {
  id: number;
  /** Its place in the document, from 0. */
  ordinal: number;
  documentId: number;
  document: string;
  /** Where the document came from, if it can be linked to. */
  url?: string | undefined;
  /** When the document was last changed. ISO 8601. */
  modified: string;
}

export interface Hit extends Passage {
  score: number;
}

/** A passage rarely says what it is about, so it is indexed and embedded behind its document's name and headings. */
export function searchableText(document: string, { headings, text }: PassageText): string {
  const title = basename(document, extname(document)).replace(/[-_]+/g, " ");
  return `${[title, ...headings].join(" > ")}\n${text}`;
}

/** A `Passage` as JSON, from `footnote.passages p` joined to `footnote.documents d`. */
export const PASSAGE_JSON: Sql = sql`
  json_strip_nulls(json_build_object(
    'id', p.id, 'ordinal', p.ordinal, 'text', p.text, 'headings', p.headings, 'page', p.page,
    'documentId', d.id, 'document', d.name, 'url', d.url, 'modified', d.modified_at))`;
