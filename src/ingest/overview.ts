import { type Audience, visibleDocuments } from "../access/audience.ts";
import { type Queryable, sql } from "../store/database.ts";
import { tableNames } from "../tables/catalog.ts";

export interface Overview {
  documents: number;
  /** Those that hold documents, largest first. A name with a colon belongs to one channel or thread. */
  collections: { name: string; documents: number }[];
  /** The longest documents that are more than tables, with their main headings. */
  main: { name: string; topics: string[] }[];
  /** What can be asked about, in a few words each: the main documents' headings, taken in turns. */
  topics: string[];
  tableCount: number;
  /** The newest, with the headers of their first columns. */
  tables: { name: string; document: string; title: string | null; rows: number; columns: string[]; width: number }[];
}

const MAIN_DOCUMENTS = 10;
const TOPICS_A_DOCUMENT = 6;
const TOPICS = 12;
const TABLES = 10;
const COLUMNS = 8;
const LONGEST_TOPIC = 60;
const GENERIC_HEADING =
  /^(table of )?contents$|^(introduction|overview|summary|abstract|background|conclusions?|references|notes|see also|appendix)$/i;

/** What `audience` can ask about. It is read from the documents each time, so it can neither go stale nor leak. */
export async function overview(db: Queryable, audience: Audience): Promise<Overview> {
  const collections = await db.query<Overview["collections"][number]>(sql`
    select collection as name, count(*)::int as documents from footnote.documents
    where id in (${visibleDocuments(audience)}) group by 1 order by 2 desc, 1`);
  const main = await mainDocuments(db, audience);
  const tables = await db.query<Overview["tables"][number] & { count: number }>(sql`
    select newest.name, document, count, t.title, t.row_count as rows, jsonb_array_length(t.columns) as width,
      array(
        select coalesce(nullif(btrim(c ->> 'header'), ''), c ->> 'name')
        from jsonb_array_elements(t.columns) as c limit ${COLUMNS}) as columns
    from (
      select named.id, named.name, d.name as document, d.stored_at, count(*) over ()::int
      from (${tableNames(audience)}) as named join footnote.documents d on d.id = named.document_id
      order by d.stored_at desc, named.id limit ${TABLES}) as newest
    join footnote.tables t using (id) order by document, id`);
  const inTurns = Array.from({ length: TOPICS_A_DOCUMENT }, (_, i) => main.flatMap(({ topics }) => topics[i] ?? []));
  return {
    documents: collections.reduce((sum, { documents }) => sum + documents, 0),
    collections,
    main,
    topics: [...new Set(inTurns.flat())].slice(0, TOPICS),
    tableCount: tables[0]?.count ?? 0,
    tables: tables.map(({ count: _count, ...table }) => table),
  };
}

async function mainDocuments(db: Queryable, audience: Audience): Promise<Overview["main"]> {
  const documents = await db.query<{ name: string; outline: string[][] }>(sql`
    select name, array(
      select to_json(headings[1:2]) from footnote.passages where document_id = d.id and headings <> '{}'
      group by headings[1:2] order by min(ordinal)) as outline
    from (
      select id, name, passage_count from footnote.documents d
      where id in (${visibleDocuments(audience)}) and not exists (select from footnote.tables where document_id = d.id)
      order by passage_count desc, name limit ${MAIN_DOCUMENTS}) as d
    order by passage_count desc, name`);
  return documents.map(({ name, outline }) => ({ name, topics: topicsOf(outline) }));
}

/** A document's top headings or, where it has a single title, that and the headings below it. */
function topicsOf(outline: string[][]): string[] {
  const tops = outline.flatMap(([top]) => top ?? []);
  const headings = new Set(new Set(tops).size > 1 ? tops : outline.flat());
  return [...headings]
    .filter((heading) => heading.length <= LONGEST_TOPIC && !GENERIC_HEADING.test(heading))
    .slice(0, TOPICS_A_DOCUMENT);
}
