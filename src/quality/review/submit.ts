import type { Audience } from "../../access/audience.ts";
import type { ApprovedAnswer } from "../../answer/approved/approved-answer.ts";
import { KbError } from "../../errors.ts";
import type { SearchDeps } from "../../search/search.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import { checkedAnswer, checkedQuestion } from "../approved/approve.ts";
import { type Judgement, readJudgement } from "../judge/judgement.ts";
import { carryOut, decide, type Opinion } from "./decide.ts";
import { isTaken, lockQueue, type QueueDeps, type ReviewItem, requireItem, type Seat } from "./queue.ts";
import { ASPECTS, type HumanRatings, majorityOf, type Verdict } from "./verdicts.ts";

export interface Review extends Opinion {
  itemId: number;
  viewer: Audience;
  ratings?: HumanRatings;
}

export interface Submitted {
  /** `waiting` for more reviewers; `repeated` when this one had submitted before, which then stands. */
  state: "decided" | "waiting" | "repeated";
  verdict?: Verdict | undefined;
  approved?: ApprovedAnswer | undefined;
  /** The reviewer may see this now. */
  judgement: Judgement | undefined;
}

/** Records a verdict. The one that completes a majority closes the item, and its side's correction is approved. */
export async function submitReview(given: Review, deps: SearchDeps & QueueDeps, now: Date): Promise<Submitted> {
  const { db, config } = deps;
  const review = checked(given);
  const item = await requireItem(db, config, review.viewer, review.itemId);
  if (review.correction && !review.question) checkedQuestion(item.question);
  const judgement = item.approvedId || !item.answerId ? undefined : await readJudgement(db, item.answerId);
  const earlier = await opinionsOn(db, item.id);
  if (earlier.some(({ reviewer }) => reviewer.key === review.reviewer.key)) return { state: "repeated", judgement };
  if (item.closedAt) throw new KbError("duplicate", `Item ${item.id} has been decided meanwhile. Take the next one.`);

  const opinions = [...earlier, review];
  const verdict = opinions.length >= item.needed ? majorityOf(opinions.map((opinion) => opinion.verdict)) : undefined;
  const decision = verdict && (await decide(item, verdict, opinions, deps));
  const submitted = await db.transaction(async (tx): Promise<Submitted | undefined> => {
    await lockQueue(tx);
    const current = await requireItem(tx, config, review.viewer, item.id);
    if (current.reviews !== earlier.length) return undefined;
    await requirePlace(tx, current, review.reviewer.key, now);
    await save(tx, review, now);
    if (!decision) return { state: "waiting", judgement };
    return { state: "decided", verdict, approved: await carryOut(tx, item, decision, now), judgement };
  });
  // Another verdict came in while this one's consequences were being worked out.
  return submitted ?? submitReview(given, deps, now);
}

/** Adds ratings to a review, before its verdict or after. */
export async function rateItem(
  deps: QueueDeps,
  { reviewer, viewer }: Seat,
  id: number,
  ratings: HumanRatings,
): Promise<void> {
  await requireItem(deps.db, deps.config, viewer, id);
  await deps.db.query(sql`
    insert into footnote.reviews as old (item_id, reviewer, ratings) values (${id}, ${reviewer}, ${checkedRatings(ratings)})
    on conflict (item_id, reviewer) do update set ratings = old.ratings || excluded.ratings`);
}

function checked(review: Review): Review {
  const correction = review.correction?.trim() ? checkedAnswer(review.correction) : undefined;
  return { ...review, correction, question: review.question?.trim() ? checkedQuestion(review.question) : undefined };
}

/** As JSON. */
function checkedRatings(ratings: HumanRatings): string {
  for (const [aspect, rating] of Object.entries(ratings)) {
    if (ASPECTS.some((known) => known === aspect) && [1, 2, 3, 4, 5].includes(rating)) continue;
    throw new KbError("usage", `A rating is a whole number from 1 to 5, for one of: ${ASPECTS.join(", ")}.`);
  }
  return JSON.stringify(ratings);
}

function opinionsOn(db: Queryable, id: number): Promise<Opinion[]> {
  return db.query<Opinion>(sql`
    select json_build_object('key', reviewer, 'name', reviewer_name) as reviewer, verdict, correction, question
    from footnote.reviews where item_id = ${id} and verdict is not null order by submitted_at`);
}

/** A reviewer who was slow still has their say. Only one who never held the item must wait for those who do. */
async function requirePlace(
  tx: Queryable,
  { id, needed, reviews }: ReviewItem,
  reviewer: string,
  now: Date,
): Promise<void> {
  const { refused } = await queryOne<{ refused: boolean }>(
    tx,
    sql`
      select ${isTaken(reviewer, now)} and not exists (
        select from footnote.reviews where item_id = item.id and reviewer = ${reviewer} and leased_until is not null) as refused
      from (values (${id}::int, ${needed}::int, ${reviews}::int)) as item (id, needed, reviews)`,
  );
  if (refused) throw new KbError("busy", `Another reviewer has item ${id}. Take the next one.`);
}

async function save(tx: Queryable, review: Review, now: Date): Promise<void> {
  const { itemId, reviewer, verdict, ratings = {}, correction, question } = review;
  await tx.query(sql`
    insert into footnote.reviews as old (item_id, reviewer, reviewer_name, verdict, ratings, correction, question, submitted_at)
    values (${itemId}, ${reviewer.key}, ${reviewer.name}, ${verdict}, ${checkedRatings(ratings)}, ${correction}, ${question}, ${now})
    on conflict (item_id, reviewer) do update set
      reviewer_name = excluded.reviewer_name, verdict = excluded.verdict, ratings = old.ratings || excluded.ratings,
      correction = excluded.correction, question = excluded.question, submitted_at = excluded.submitted_at,
      leased_until = null, skipped = false`);
}
