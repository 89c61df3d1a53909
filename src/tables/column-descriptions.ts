// What people say that columns mean. It outranks a codebook, and is joined to a table whenever that is read.
import { KbError } from "../errors.ts";
import { type Database, type Sql, sql } from "../store/database.ts";
import { clean, oneLine } from "../text/clean.ts";
import { tableTerms } from "./table-terms.ts";

export const LONGEST_DESCRIPTION = 500;

/** A condition that description `w` is about table `t`: by its name or, once no table has that name, by its title. */
const IS_ABOUT = sql`
  w.document_id = t.document_id and (w.table_name = t.name or w.table_title is not distinct from t.title
    and not exists (select from footnote.tables where document_id = w.document_id and name = w.table_name))`;

/** A FROM and WHERE for the descriptions `w` of the columns that table `t` has now. */
export const COLUMN_DESCRIPTIONS: Sql = sql`
  footnote.column_descriptions w
  where ${IS_ABOUT} and t.columns @> jsonb_build_array(jsonb_build_object('name', w.column_name))`;

/** Takes descriptions by the columns' SQL names. An empty one takes the description away. */
export async function describeColumns(db: Database, tableId: number, written: Map<string, string>): Promise<void> {
  const entries = [...written].map(([name, text]) => ({ name, description: oneLine(clean(text)) }));
  const tooLong = entries.find(({ description }) => description.length > LONGEST_DESCRIPTION);
  if (tooLong)
    throw new KbError("too-large", `The description of ${tooLong.name} is over ${LONGEST_DESCRIPTION} characters.`);
  const kept = entries
    .filter(({ description }) => description)
    .map((entry) => ({ ...entry, terms: tableTerms(entry.description) }));
  await db.transaction(async (tx) => {
    await tx.query(sql`select from footnote.tables where id = ${tableId} for update`);
    await tx.query(sql`
      delete from footnote.column_descriptions w using footnote.tables t
      where t.id = ${tableId} and ${IS_ABOUT} and w.column_name = any(${[...written.keys()]})`);
    await tx.query(sql`
      insert into footnote.column_descriptions (document_id, table_name, table_title, column_name, description, terms)
      select t.document_id, t.name, t.title, entry.name, entry.description, entry.terms
      from footnote.tables t, json_to_recordset(${JSON.stringify(kept)}) as entry (name text, description text, terms text[])
      where t.id = ${tableId}`);
  });
}
