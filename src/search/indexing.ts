import { sha256 } from "../runtime/sha256.ts";
import { type Queryable, sql } from "../store/database.ts";
import { terms } from "../text/terms.ts";
import { addPostings } from "./keywords.ts";
import { type PassageText, searchableText } from "./passage.ts";

export interface PreparedPassage extends PassageText {
  ordinal: number;
  hash: string;
  terms: string[];
}

const PASSAGES_A_STATEMENT = 500;

/** The part of indexing that needs no database, to be done before the transaction begins. */
export function preparePassages(document: string, passages: PassageText[]): PreparedPassage[] {
  return passages.map((passage, ordinal) => {
    const text = searchableText(document, passage);
    const indexed = terms(text);
    return { ...passage, ordinal, terms: indexed, hash: sha256(`${text}\n${indexed}`).slice(0, 32) };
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
  for (let start = 0; start < added.length; start += PASSAGES_A_STATEMENT) {
    await insertPassages(tx, documentId, added.slice(start, start + PASSAGES_A_STATEMENT));
  }
}

async function insertPassages(tx: Queryable, documentId: number, passages: PreparedPassage[]): Promise<void> {
  const rows = passages.map(({ terms: _terms, ...row }) => row);
  const inserted = await tx.query<{ id: number; ordinal: number }>(sql`
    insert into footnote.passages (document_id, ordinal, page, headings, text, hash)
    select ${documentId}, * from json_to_recordset(${JSON.stringify(rows)})
      as new (ordinal int, page int, headings text[], text text, hash text)
    returning id, ordinal`);
  const termsAt = new Map(passages.map(({ ordinal, terms }) => [ordinal, terms]));
  await addPostings(
    tx,
    documentId,
    inserted.map(({ id, ordinal }) => ({ id, terms: termsAt.get(ordinal) ?? [] })),
  );
}
