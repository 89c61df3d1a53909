import { extname } from "node:path";
import { type Sql, sql } from "../store/database.ts";
import { truncate } from "../text/clean.ts";
import type { Language } from "../text/language.ts";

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
  language?: Language;
}

export interface Hit extends Passage {
  /** Orders the hits of one search. It can't be compared between searches; the three below can. */
  score: number;
  /** The reranker's logit, if it read the passage. */
  relevance?: number | undefined;
  /** The cosine between its vector and the question's, if there are both and the model knows the language. */
  similarity?: number | undefined;
  /** The share of the question's words that it has, rare words counting for more. */
  coverage?: number | undefined;
}

// The nearest folders say what a file is about. Those above them are the same for every file.
const NAMED_FOLDERS = 2;
// A paragraph that is styled as a heading would crowd out the passage itself.
const LONGEST_HEADING = 400;

/** A document's name as words: `hr/2026/leave_policy.pdf` is `hr 2026 leave policy`. */
export function titleOf(document: string): string {
  const path = document.slice(0, document.length - extname(document).length).split("/");
  return path
    .slice(-NAMED_FOLDERS - 1)
    .join(" ")
    .replace(/[-_]+|(?<=\p{Ll}{2})(?=\p{Lu}{2})/gu, " ");
}

/** A passage rarely says what it is about, so it is indexed and embedded behind its document's name and headings. */
export function searchableText(document: string, { headings, text }: PassageText): string {
  const title = titleOf(document);
  const letters = (name = ""): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const path = letters(title) === letters(headings[0]) ? headings : [title, ...headings];
  return `${path.map((part) => truncate(part, LONGEST_HEADING)).join(" > ")}\n${text}`;
}

/** A `Passage` as JSON, from `footnote.passages p` joined to `footnote.documents d`. */
export const PASSAGE_JSON: Sql = sql`
  json_strip_nulls(json_build_object(
    'id', p.id, 'ordinal', p.ordinal, 'text', p.text, 'headings', p.headings, 'page', p.page, 'language', p.language,
    'documentId', d.id, 'document', d.name, 'url', d.url, 'modified', d.modified_at))`;
