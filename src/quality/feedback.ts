import { KbError } from "../errors.ts";
import { type Database, type Queryable, sql } from "../store/database.ts";
import { clean, truncate } from "../text/clean.ts";
import type { Complaint } from "./complaints.ts";
import { castVote } from "./votes.ts";

const LONGEST_COMMENT = 3_000;

export interface Feedback {
  reasons: Complaint[];
  comment?: string | null | undefined;
}

/** Says why an answer is bad, which is also a vote against it. A person's later feedback replaces their earlier. */
export function giveFeedback(
  db: Database,
  { reasons, comment, ...voter }: Feedback & { answerId: string; person: string; at: Date },
): Promise<void> {
  const words = truncate(clean(comment ?? "").trim(), LONGEST_COMMENT) || undefined;
  return db.transaction(async (tx) => {
    const saved = await tx.query(sql`
      insert into footnote.feedback (answer_id, person, reasons, comment)
      select id, ${voter.person}, ${reasons}, ${words} from footnote.answers where id = ${voter.answerId}
      on conflict (answer_id, person) do update set reasons = excluded.reasons, comment = excluded.comment
      returning answer_id`);
    if (saved.length === 0)
      throw new KbError("not-found", "That answer is no longer on record. Ask the question again.");
    await castVote(tx, { ...voter, vote: "down", via: "button" });
  });
}

/** For reviewers alone, and without the names of those who gave it. It goes when its 👎 is withdrawn. */
export function feedbackOn(db: Queryable, answerId: string): Promise<Feedback[]> {
  return db.query<Feedback>(sql`
    select reasons, comment from footnote.feedback join footnote.votes using (answer_id, person)
    where answer_id = ${answerId} and vote = 'down' order by voted_at`);
}
