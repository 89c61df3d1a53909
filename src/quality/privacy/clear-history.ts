import { type Queryable, type Sql, sql } from "../../store/database.ts";

/** An answer's record holds a copy of the turns before it. This empties it, for the ids that a subquery gives. */
export async function clearHistory(tx: Queryable, answerIds: Sql): Promise<void> {
  await tx.query(sql`
    update footnote.answers set trace = jsonb_set(trace, '{findings,asked,history}', '[]') where id in (${answerIds})`);
}
