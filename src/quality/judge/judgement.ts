import type { Scores } from "../../evals/judge/scores.ts";
import { type Queryable, sql } from "../../store/database.ts";

export interface Judgement {
  judge: string;
  /** The judge's reasons in these may quote any passage that the asker could see. */
  scores: Scores | null;
  failure: string | null;
}

/** Nothing while the judge has yet to finish with the answer. */
export async function readJudgement(db: Queryable, answerId: string): Promise<Judgement | undefined> {
  const [judgement] = await db.query<Judgement>(sql`
    select judge, scores, failure from footnote.judgements where answer_id = ${answerId} and due_at is null`);
  return judgement;
}
