import { sha256 } from "../runtime/sha256.ts";
import { type Database, type Queryable, sql } from "../store/database.ts";
import { type Language, languageOf } from "../text/language.ts";
import { searchTerms } from "../text/terms.ts";
import { addAcronyms } from "./acronyms.ts";
import { addPostings } from "./keywords.ts";
import { PASSAGE_JSON, type Passage, type PassageText, searchableText } from "./passage.ts";

export interface PreparedPassage extends PassageText {
  ordinal: number;
  hash: string;
  language: Language;
  terms: string[];
}

/** Raise this when `searchTerms` or `definitionsIn` changes. Stored passages are then indexed again, and keep their vectors. */
export const ANALYSER = 1;
const PASSAGES_A_STATEMENT = 500;
const SAMPLED_PASSAGES = 10;

/** The part of indexing that needs no database, to be done before the transaction begins. */
export function preparePassages(document: string, passages: PassageText[]): PreparedPassage[] {
  const step = Math.ceil(passages.length / SAMPLED_PASSAGES);
  const sample = passages.filter((_, i) => i % step === 0).map(({ text }) => text.slice(0, 400));
  const usual = languageOf(sample.join("\n"));
  return passages.map((passage, ordinal) => {
    const text = searchableText(document, passage);
    const language = languageOf(passage.text, usual);
    const indexed = searchTerms(text, language);
    return { ...passage, ordinal, language, terms: indexed, hash: sha256(text).slice(0, 32) };
  });
}

/** Makes these the document's passages. Those it already has stay, with their postings and vectors. */
export async function replacePassages(tx: Queryable, documentId: number, passages: PreparedPassage[]): Promise<void> {
  const stored = await tx.query<{ id: number; hash: string }>(sql`
    select id, hash from footnote.passages where document_id = ${documentId} order by ordinal`);
  const spare = new Map<string, number[]>();
  for (const { id, hash } of stored) spare.set(hash, [...(spare.get(hash) ?? []), id]);
  const matched = passages.map((passage) => ({ ...passage, id: spare.get(passage.hash)?.shift() }));

  if (stored.length > 0) {
    const kept = matched.flatMap(({ id, ordinal, page }) => (id === undefined ? [] : { id, ordinal, page }));
    await tx.query(sql`delete from footnote.passages where id = any(${[...spare.values()].flat()})`);
    await tx.query(sql`
      update footnote.passages p set ordinal = kept.ordinal, page = kept.page
      from json_to_recordset(${JSON.stringify(kept)}) as kept (id int, ordinal int, page int)
      where p.id = kept.id and (p.ordinal, p.page) is distinct from (kept.ordinal, kept.page)`);
  }
  const added = matched.filter(({ id }) => id === undefined);
  for (const batch of batches(added)) await insertPassages(tx, documentId, batch);
  // Passages that were kept have the postings of whichever analyser made them.
  await tx.query(sql`
    update footnote.documents set language = ${mainLanguage(passages)},
      analyser = case when ${added.length === passages.length} then ${ANALYSER}::int else analyser end
    where id = ${documentId}`);
}

/** Makes new postings for the documents that an earlier release indexed. */
export async function reindexStale(db: Database, signal?: AbortSignal): Promise<void> {
  const stale = await db.query<{ id: number }>(sql`select id from footnote.documents where analyser < ${ANALYSER}`);
  for (const { id } of stale) if (!signal?.aborted) await db.transaction((tx) => reindex(tx, id));
}

async function reindex(tx: Queryable, documentId: number): Promise<void> {
  await tx.query(sql`select from footnote.documents where id = ${documentId} for update`);
  const rows = await tx.query<{ passage: Passage }>(sql`
    select ${PASSAGE_JSON} as passage from footnote.passages p join footnote.documents d on d.id = p.document_id
    where d.id = ${documentId} order by p.ordinal`);
  const stored = rows.map(({ passage }) => passage);
  const ids = stored.map(({ id }) => id);
  const passages = preparePassages(stored[0]?.document ?? "", stored).map((each, i) => ({ ...each, id: ids[i] ?? 0 }));

  await tx.query(sql`delete from footnote.postings where passage_id = any(${ids})`);
  await tx.query(sql`delete from footnote.acronyms where passage_id = any(${ids})`);
  for (const batch of batches(passages)) await index(tx, documentId, batch);
  await tx.query(sql`
    update footnote.passages p set language = new.language
    from unnest(${ids}::int[], ${passages.map(({ language }) => language)}::text[]) as new (id, language)
    where p.id = new.id and p.language <> new.language`);
  await tx.query(sql`
    update footnote.documents set analyser = ${ANALYSER}, language = ${mainLanguage(passages)},
      term_count = ${passages.reduce((sum, { terms }) => sum + terms.length, 0)}
    where id = ${documentId}`);
}

async function insertPassages(tx: Queryable, documentId: number, passages: PreparedPassage[]): Promise<void> {
  const rows = passages.map(({ terms: _terms, ...row }) => row);
  const inserted = await tx.query<{ id: number; ordinal: number }>(sql`
    insert into footnote.passages (document_id, ordinal, page, headings, text, language, hash)
    select ${documentId}, * from json_to_recordset(${JSON.stringify(rows)})
      as new (ordinal int, page int, headings text[], text text, language text, hash text)
    returning id, ordinal`);
  const idAt = new Map(inserted.map(({ id, ordinal }) => [ordinal, id]));
  await index(
    tx,
    documentId,
    passages.map((passage) => ({ ...passage, id: idAt.get(passage.ordinal) ?? 0 })),
  );
}

async function index(tx: Queryable, documentId: number, passages: (PreparedPassage & { id: number })[]): Promise<void> {
  await addPostings(tx, documentId, passages);
  await addAcronyms(tx, documentId, passages);
}

function* batches<Item>(items: Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += PASSAGES_A_STATEMENT) {
    yield items.slice(start, start + PASSAGES_A_STATEMENT);
  }
}

function mainLanguage(passages: PreparedPassage[]): Language {
  const counts = new Map<Language, number>();
  for (const { language } of passages) counts.set(language, (counts.get(language) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "english";
}
