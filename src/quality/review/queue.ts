import type { Audience } from "../../access/audience.ts";
import { approvedFor } from "../../answer/approved/approved-answer.ts";
import type { App } from "../../app.ts";
import type { Config } from "../../config/schema.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, type Sql, sql, takeTurn } from "../../store/database.ts";
import { QUESTION, reviewableBy } from "../records.ts";
import { after, MINUTE } from "../time.ts";

/** Why something is to be reviewed. Each reason is a queue. */
export type Reason = keyof Config["quality"]["reviewers"];

export interface ReviewItem {
  id: number;
  /** For an approved answer, that of the answer which it corrected, if that is still on record. */
  answerId: string | null;
  /** Set when the item is an approved answer whose sources have changed. */
  approvedId: number | null;
  question: string;
  /** Some give away the judge's view: hide those from a reviewer who has yet to submit. */
  reasons: Reason[];
  openedAt: Date;
  closedAt: Date | null;
  reviews: number;
  needed: number;
}

/** A reviewer, and what they may see where they are. */
export interface Seat {
  reviewer: string;
  viewer: Audience;
}

export type QueueDeps = Pick<App, "db" | "config">;

/** Held to the end of the transaction, by everything that changes the queue. */
export async function lockQueue(tx: Queryable): Promise<void> {
  await takeTurn(tx, "footnote.review_items");
}

export function itemsFor(viewer: Audience, { quality }: Config): Sql {
  return sql`
    select i.id, coalesce(a.id, f.answer_id) as "answerId", f.id as "approvedId", coalesce(f.question, ${QUESTION}) as question,
      i.reasons, i.opened_at as "openedAt", i.closed_at as "closedAt",
      (select count(verdict)::int from footnote.reviews where item_id = i.id) as reviews,
      (select max((${JSON.stringify(quality.reviewers)}::jsonb ->> reason)::int) from unnest(i.reasons) as reason) as needed
    from footnote.review_items i
    left join footnote.answers a on a.id = i.answer_id left join footnote.approved_answers f on f.id = i.approved_id
    where case when f.id is null then ${reviewableBy(viewer)} else ${approvedFor(viewer)} end`;
}

/** The reasons for which a person is waiting. They alone tell nothing of what the judge thought. */
export const PRESSING_REASONS: Reason[] = ["thumbs-down", "ask-person", "source-changed"];

/** Where a person is waiting comes first, and then the oldest. */
export const URGENCY: Sql = sql`reasons && ${PRESSING_REASONS}::text[] desc, id`;

/** The open items that `viewer` may see, in the order in which they are given out. */
export function listItems({ db, config }: QueueDeps, viewer: Audience, queue?: Reason): Promise<ReviewItem[]> {
  return db.query<ReviewItem>(sql`
    select * from (${itemsFor(viewer, config)}) as item
    where "closedAt" is null and coalesce(${queue} = any(reasons), true) order by ${URGENCY}`);
}

export async function requireItem(db: Queryable, config: Config, viewer: Audience, id: number): Promise<ReviewItem> {
  const [item] = await db.query<ReviewItem>(sql`select * from (${itemsFor(viewer, config)}) as item where id = ${id}`);
  if (item) return item;
  throw notInQueue(id);
}

export function notInQueue(id: number): KbError {
  return new KbError("not-found", `Item ${id} is not in the review queue, or not open to you here. Take the next one.`);
}

/** Whether other reviewers hold all the places on `item`. One that is open with all its reviews is tied, and has one more. */
export function isTaken(reviewer: string, now: Date): Sql {
  return sql`(
    select count(*) >= greatest(1, item.needed - item.reviews) from footnote.reviews
    where item_id = item.id and reviewer <> ${reviewer} and leased_until > ${now})`;
}

/** The item that the reviewer holds, or else the next that needs them. It is theirs until the lease runs out. */
export function leaseNext(
  { db, config }: QueueDeps,
  { reviewer, viewer }: Seat,
  now: Date,
  queue?: Reason,
): Promise<ReviewItem | undefined> {
  return db.transaction(async (tx) => {
    await lockQueue(tx);
    const [item] = await tx.query<ReviewItem>(sql`
      select item.* from (${itemsFor(viewer, config)}) as item
      left join footnote.reviews own on own.item_id = item.id and own.reviewer = ${reviewer}
      where "closedAt" is null and coalesce(${queue} = any(reasons), true)
        and own.verdict is null and own.skipped is not true and not ${isTaken(reviewer, now)}
      order by coalesce(own.leased_until > ${now}, false) desc, ${URGENCY} limit 1`);
    if (item) await lease(tx, config, reviewer, item.id, now);
    return item;
  });
}

export async function lease(
  tx: Queryable,
  { quality }: Config,
  reviewer: string,
  id: number,
  now: Date,
): Promise<void> {
  await tx.query(sql`
    insert into footnote.reviews (item_id, reviewer, leased_until)
    values (${id}, ${reviewer}, ${after(now, quality.leaseMinutes * MINUTE)})
    on conflict (item_id, reviewer) do update set leased_until = excluded.leased_until, skipped = false`);
}

/** Leaves an item to the other reviewers. */
export async function skipItem(db: Queryable, reviewer: string, id: number): Promise<void> {
  await db.query(sql`
    update footnote.reviews set skipped = true, leased_until = null
    where item_id = ${id} and reviewer = ${reviewer} and verdict is null`);
}
