import { setImmediate as nextTurn } from "node:timers/promises";
import { batches } from "../runtime/batches.ts";
import { sha256 } from "../runtime/sha256.ts";
import { type Database, type Queryable, sql } from "../store/database.ts";
import { type Language, languageOf } from "../text/language.ts";
import { searchTerms } from "../text/terms.ts";
import { addAcronyms, type Definition, definitionsIn } from "./acronyms.ts";
import { PASSAGE_JSON, type Passage, type PassageText, searchableText } from "./passage.ts";
import { addPostings } from "./postings.ts";
import { claimStaged, nextId, type Staged } from "./staging.ts";

export interface PreparedPassage extends PassageText {
  ordinal: number;
  hash: string;
  language: Language;
  terms: string[];
  definitions: Definition[];
}

type NumberedPassage = PreparedPassage & { id: number | undefined };

/** Raise this when `searchTerms` or `definitionsIn` changes. Stored passages are then indexed again, and keep their vectors. */
export const ANALYSER = 1;
const PASSAGES_A_STATEMENT = 500;
const SAMPLED_PASSAGES = 10;

/** The part of indexing that needs no database, to be done before the transaction begins. */
export async function preparePassages(document: string, passages: PassageText[]): Promise<PreparedPassage[]> {
  const step = Math.ceil(passages.length / SAMPLED_PASSAGES);
  const sample = passages.filter((_, i) => i % step === 0).map(({ text }) => text.slice(0, 400));
  const usual = languageOf(sample.join("\n"));
  const prepared: PreparedPassage[] = [];
  for (const [ordinal, passage] of passages.entries()) {
    const text = searchableText(document, passage);
    const language = languageOf(passage.text, usual);
    const terms = searchTerms(text, language);
    const definitions = definitionsIn([...passage.headings, passage.text].join("\n"), language);
    prepared.push({ ...passage, ordinal, language, terms, definitions, hash: sha256(text).slice(0, 32) });
    // A thousand pages take seconds, in which events must be acknowledged.
    await nextTurn();
  }
  return prepared;
}

/** Gives each passage that the document already has its id. `stale` are the ids of its other passages. */
export async function matchPassages(
  db: Queryable,
  documentId: number,
  passages: PreparedPassage[],
): Promise<{ matched: NumberedPassage[]; stale: number[] }> {
  const stored = await db.query<{ id: number; hash: string }>(sql`
    select id, hash from footnote.passages where document_id = ${documentId} order by ordinal`);
  const spare = new Map<string, number[]>();
  for (const { id, hash } of stored) spare.set(hash, [...(spare.get(hash) ?? []), id]);
  const matched = passages.map((passage) => ({ ...passage, id: spare.get(passage.hash)?.shift() }));
  return { matched, stale: [...spare.values()].flat() };
}

/** Makes these the document's passages. Those it already has stay, with their postings and vectors. */
export async function replacePassages(
  tx: Queryable,
  documentId: number,
  passages: PreparedPassage[],
  staged?: Staged,
): Promise<void> {
  const { matched, stale } = await matchPassages(tx, documentId, passages);
  const kept = matched.flatMap(({ id, ordinal, page }) => (id === undefined ? [] : { id, ordinal, page }));
  if (stale.length > 0) await tx.query(sql`delete from footnote.passages where id = any(${stale})`);
  if (kept.length > 0) {
    await tx.query(sql`
      update footnote.passages p set ordinal = kept.ordinal, page = kept.page
      from json_to_recordset(${JSON.stringify(kept)}) as kept (id int, ordinal int, page int)
      where p.id = kept.id and (p.ordinal, p.page) is distinct from (kept.ordinal, kept.page)`);
  }
  const added = matched.filter(({ id }) => id === undefined);
  // The document may have been removed, or added by someone else, since they were staged.
  const stagedIds = staged?.documentId === documentId ? staged.ids : undefined;
  for (const batch of batches(added, PASSAGES_A_STATEMENT)) await insertPassages(tx, documentId, batch, stagedIds);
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
  const passages = (await preparePassages(stored[0]?.document ?? "", stored)).map((each, i) => ({
    ...each,
    id: ids[i] ?? 0,
  }));

  await tx.query(sql`delete from footnote.postings where passage_id = any(${ids})`);
  await tx.query(sql`delete from footnote.acronyms where passage_id = any(${ids})`);
  for (const batch of batches(passages, PASSAGES_A_STATEMENT)) {
    await addPostings(tx, documentId, batch);
    await addAcronyms(tx, documentId, batch);
  }
  await tx.query(sql`
    update footnote.passages p set language = new.language
    from unnest(${ids}::int[], ${passages.map(({ language }) => language)}::text[]) as new (id, language)
    where p.id = new.id and p.language <> new.language`);
  await tx.query(sql`
    update footnote.documents set analyser = ${ANALYSER}, language = ${mainLanguage(passages)},
      term_count = ${passages.reduce((sum, { terms }) => sum + terms.length, 0)}
    where id = ${documentId}`);
}

async function insertPassages(
  tx: Queryable,
  documentId: number,
  passages: PreparedPassage[],
  stagedIds: Staged["ids"] = new Map(),
): Promise<void> {
  const claimed = await claimStaged(
    tx,
    passages.flatMap(({ ordinal }) => stagedIds.get(ordinal) ?? []),
  );
  const rows = passages.map(({ ordinal, page, headings, text, language, hash }) => {
    const id = stagedIds.get(ordinal);
    return { id: id && claimed.has(id) ? id : null, ordinal, page, headings, text, language, hash };
  });
  const inserted = await tx.query<{ id: number; ordinal: number }>(sql`
    insert into footnote.passages (id, document_id, ordinal, page, headings, text, language, hash)
    select coalesce(id, ${nextId("passages")}), ${documentId}, ordinal, page, headings, text, language, hash
    from json_to_recordset(${JSON.stringify(rows)})
      as new (id int, ordinal int, page int, headings text[], text text, language text, hash text)
    returning id, ordinal`);
  const idAt = new Map(inserted.map(({ id, ordinal }) => [ordinal, id]));
  const numbered = passages.map((passage) => ({ ...passage, id: idAt.get(passage.ordinal) ?? 0 }));
  await addPostings(
    tx,
    documentId,
    numbered.filter(({ id }) => !claimed.has(id)),
  );
  await addAcronyms(tx, documentId, numbered);
}

function mainLanguage(passages: PreparedPassage[]): Language {
  const counts = new Map<Language, number>();
  for (const { language } of passages) counts.set(language, (counts.get(language) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "english";
}
