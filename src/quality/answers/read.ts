import { KbError } from "../../errors.ts";
import { asUuid, type Queryable, sql } from "../../store/database.ts";
import { type Feedback, feedbackOn } from "../feedback.ts";
import { type Judgement, readJudgement } from "../judge/judgement.ts";
import { IN_PRODUCTION, reviewableBy } from "../records.ts";
import type { Seat } from "../review/queue.ts";
import type { HumanRatings, Verdict } from "../review/verdicts.ts";
import { type Disclosed, disclose, type Stored } from "./disclose.ts";
import { type AnswerSummary, itemAwaiting, summaryColumns } from "./summary.ts";

export interface GivenReview {
  reviewer: string;
  verdict: Verdict;
  ratings: HumanRatings;
  correction: string | null;
  submittedAt: Date;
}

export interface FullAnswer extends AnswerSummary, Disclosed {
  feedback: Feedback[];
  /** The review item that awaits this reviewer's verdict. Until then they get no judgement and no reviews. */
  awaitedItem: number | null;
  judgement: Judgement | undefined;
  reviews: GivenReview[];
}

/** All that is on record about one answer, less what the reviewer may not see. */
export async function readAnswer(db: Queryable, seat: Seat, id: string): Promise<FullAnswer> {
  const [row] = await db.query<AnswerSummary & Stored & Pick<FullAnswer, "awaitedItem">>(sql`
    select ${summaryColumns(seat)}, a.audience, a.outcome, a.trace, ${itemAwaiting(seat.reviewer)} as "awaitedItem"
    from footnote.answers a where a.id = ${asUuid(id)} and ${IN_PRODUCTION} and ${reviewableBy(seat.viewer)}`);
  if (!row) throw new KbError("not-found", "That answer is not on record, or not open to you.");

  const { audience, outcome, trace, ...summary } = row;
  const disclosed = await disclose(db, seat.viewer, { audience, outcome, trace });
  return {
    ...summary,
    ...disclosed,
    feedback: await feedbackOn(db, id),
    judgement: row.awaitedItem ? undefined : await judgementOn(db, id, disclosed),
    reviews: row.awaitedItem ? [] : await reviewsOf(db, id),
  };
}

async function judgementOn(db: Queryable, id: string, { withheld }: Disclosed): Promise<Judgement | undefined> {
  const judgement = await readJudgement(db, id);
  if (!judgement?.scores || !withheld) return judgement;
  // The judge's reasons may quote any of the passages.
  const support = judgement.scores.support.map((sentence) => ({ ...sentence, reason: "" }));
  return { ...judgement, scores: { ...judgement.scores, support } };
}

function reviewsOf(db: Queryable, id: string): Promise<GivenReview[]> {
  return db.query<GivenReview>(sql`
    select r.reviewer_name as reviewer, r.verdict, r.ratings, r.correction, r.submitted_at as "submittedAt"
    from footnote.reviews r join footnote.review_items i on i.id = r.item_id
    where i.answer_id = ${id} and r.verdict is not null order by r.submitted_at`);
}
