import { setImmediate as nextTurn } from "node:timers/promises";
import { KbError } from "../errors.ts";
import type { Reading, Section } from "../readers/reading.ts";
import { matchPassages, type PreparedPassage, preparePassages, replacePassages } from "../search/indexing.ts";
import type { PassageText } from "../search/passage.ts";
import { nextId, type Staged, withStagedPostings } from "../search/staging.ts";
import { type Database, queryOne, sql } from "../store/database.ts";
import { type LoadedTable, type PlacedTable, replaceCodebook, replaceTables } from "../tables/add-tables.ts";
import type { IncomingFile, Placement } from "./ingest.ts";
import { split } from "./split.ts";

/** Raise this when reading, splitting or indexing changes, and a file that is added again is read again. */
export const PIPELINE = 2;
// With fewer passages, the one transaction takes the embedded database less than a tenth of a second.
const LEAST_STAGED = 64;

interface Version {
  file: IncomingFile;
  hash: string;
  reading: Reading;
  placement: Placement;
}

export function someoneElses(name: string): KbError {
  return new KbError("forbidden", `Someone else added a document named ${name}. Rename yours, or ask an admin.`);
}

/** Puts a version in the place of the one before, in one transaction: a reader finds all of one or all of the other. */
export async function publish(version: Version, tables: LoadedTable[], db: Database): Promise<void> {
  const { file, reading, placement } = version;
  let texts = await splitInTurns([...reading.sections, ...tables.flatMap(({ prose }) => prose)]);
  const placed = tables.map((table): PlacedTable => {
    const first = texts.length;
    texts = texts.concat(split(table.sections));
    return { ...table, passages: [first, texts.length] };
  });
  const passages = await preparePassages(file.name, texts);
  if (passages.length < LEAST_STAGED) return commit(version, passages, placed, db);

  const { id } = await queryOne<{ id: number }>(
    db,
    sql`
    select coalesce(
      (select id from footnote.documents where collection = ${placement.collection} and name = ${file.name}),
      ${nextId("documents")}) as id`,
  );
  const added = (await matchPassages(db, id, passages)).matched.filter((passage) => passage.id === undefined);
  await withStagedPostings(db, id, added, (staged) => commit(version, passages, placed, db, staged));
}

/** Lets events be acknowledged in between. */
async function splitInTurns(sections: Section[]): Promise<PassageText[]> {
  const passages: PassageText[][] = [];
  for (const section of sections) passages.push(await nextTurn(split([section])));
  return passages.flat();
}

async function commit(
  { file, hash, reading, placement }: Version,
  passages: PreparedPassage[],
  tables: PlacedTable[],
  db: Database,
  staged?: Staged,
): Promise<void> {
  const termCount = passages.reduce((sum, { terms }) => sum + terms.length, 0);
  await db.transaction(async (tx) => {
    const [document] = await tx.query<{ id: number }>(sql`
      insert into footnote.documents
        (id, collection, name, sha256, pipeline, pages, passage_count, term_count, warnings, url, added_by, modified_at)
      values (${staged?.documentId ?? nextId("documents")}, ${placement.collection}, ${file.name}, ${hash}, ${PIPELINE},
        ${reading.pages}, ${passages.length}, ${termCount}, ${reading.warnings}, ${file.url}, ${placement.addedBy},
        ${reading.modified ?? file.modified ?? new Date()})
      on conflict (collection, name) do update set
        sha256 = excluded.sha256, pipeline = excluded.pipeline, pages = excluded.pages,
        passage_count = excluded.passage_count, term_count = excluded.term_count, warnings = excluded.warnings,
        url = excluded.url, added_by = excluded.added_by, modified_at = excluded.modified_at, stored_at = now()
      -- Someone else may have taken the name while this file was being read.
      where ${!placement.ownOnly} or documents.added_by is not distinct from excluded.added_by
      returning id`);
    if (!document) throw someoneElses(file.name);
    await replacePassages(tx, document.id, passages, staged);
    await replaceCodebook(tx, document.id, file.name, reading);
    await replaceTables(tx, document.id, tables);
  });
}
