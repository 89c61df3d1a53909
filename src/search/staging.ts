// Postings are most of the work of storing a document. A long document's are written beforehand in short
// transactions, under passage ids that search passes over, so that publishing it holds up no question for long.
import { pacedBatches } from "../runtime/batches.ts";
import { type Database, type Queryable, queryOne, type Sql, sql } from "../store/database.ts";
import { addPostings } from "./postings.ts";

// About 30 ms of the embedded database each.
const PASSAGES_A_BATCH = 32;
const ABANDONED_AFTER = "1 hour";

export interface Staged {
  /** The id that the document has, or is to have. */
  documentId: number;
  /** By ordinal, the ids of the passages whose postings are written. */
  ids: Map<number, number>;
}

export function nextId(table: "documents" | "passages"): Sql {
  return sql`nextval((select pg_get_serial_sequence(${`footnote.${table}`}, 'id')::regclass))::int`;
}

/** Runs `publish` with the postings of `passages` written. Those that it doesn't claim are deleted afterwards. */
export async function withStagedPostings(
  db: Database,
  documentId: number,
  passages: { ordinal: number; terms: string[] }[],
  publish: (staged: Staged) => Promise<void>,
): Promise<void> {
  const { ids } = await queryOne<{ ids: number[] }>(
    db,
    sql`
    select to_json(array(select ${nextId("passages")} from generate_series(1, ${passages.length}::int))) as ids`,
  );
  const numbered = passages.map(({ ordinal, terms }, i) => ({ ordinal, terms, id: ids[i] as number }));
  try {
    for await (const batch of pacedBatches(numbered, PASSAGES_A_BATCH)) {
      await db.transaction(async (tx) => {
        await tx.query(
          sql`insert into footnote.staged_passages (id) select unnest(${batch.map(({ id }) => id)}::int[])`,
        );
        await addPostings(tx, documentId, batch);
      });
    }
    await publish({ documentId, ids: new Map(numbered.map(({ ordinal, id }) => [ordinal, id])) });
  } finally {
    // What is left is swept another time, so a failure here doesn't decide how the file fared.
    await sweepStaged(db, ids).catch(() => {});
  }
}

/** Makes the postings of these passages count once `tx` commits. Gives the ids that had not been swept. */
export async function claimStaged(tx: Queryable, ids: number[]): Promise<Set<number>> {
  if (ids.length === 0) return new Set();
  const claimed = await tx.query<{ id: number }>(sql`
    delete from footnote.staged_passages where id = any(${ids}) returning id`);
  return new Set(claimed.map(({ id }) => id));
}

/** Deletes the postings that a dead process staged, and those of `own`. */
export async function sweepStaged(db: Queryable, own: number[] = []): Promise<void> {
  await db.query(sql`
    with swept as (
      delete from footnote.staged_passages
      where staged_at < now() - ${ABANDONED_AFTER}::interval or id = any(${own}) returning id)
    delete from footnote.postings where passage_id = any(array(select id from swept))`);
}
