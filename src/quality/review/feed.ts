import { DateTime } from "luxon";
import { CHANGED_SOURCES } from "../../answer/approved/approved-answer.ts";
import type { App } from "../../app.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { IN_PRODUCTION, votedOn } from "../records.ts";
import { claimWeek, weekName } from "../time.ts";
import { lockQueue } from "./queue.ts";

/** Each answer's reasons to be reviewed, as things stand. `at` is set where a person asked for it. */
const SIGNALS = sql`
  select answer_id, 'thumbs-down' as reason, voted_at as at from footnote.votes where vote = 'down'
  union all select answer_id, 'ask-person', escalated_at from footnote.escalations
  union all select answer_id, 'judged-bad', null from footnote.judgements where scores -> 'passed' = 'false'
  union all select answer_id, 'judge-failed', null from footnote.judgements where failure is not null and due_at is null
  union all select answer_id, 'disagreement', null from footnote.judgements join footnote.answers a on a.id = answer_id
    where scores -> 'passed' = 'true' and ${votedOn("down")} or scores -> 'passed' = 'false' and ${votedOn("up")}
  union all select answer_id, 'sample', null from footnote.review_items where closed_at is null and 'sample' = any(reasons)`;

const HAS_NO_VERDICT = sql`not exists (select from footnote.reviews where item_id = i.id and verdict is not null)`;

/** Brings the review queues into line with the votes, the judgements and the documents. */
export function feedQueues({ db, config }: Pick<App, "db" | "config">, now: Date): Promise<void> {
  return db.transaction(async (tx) => {
    await lockQueue(tx);
    await drawSample(tx, config.quality.reviewsPerWeek, now);
    await feedAnswers(tx, now);
    await feedApproved(tx, now);
  });
}

async function feedAnswers(tx: Queryable, now: Date): Promise<void> {
  await tx.query(sql`
    with wanted as (
      select s.answer_id, array_agg(distinct reason order by reason desc) as reasons
      from (${SIGNALS}) as s join footnote.answers a on a.id = s.answer_id
      -- An answer comes back only if it was found correct, and someone has objected since.
      where ${IN_PRODUCTION} and (reason = 'sample' or not exists (
        select from footnote.review_items i where i.answer_id = s.answer_id and closed_at is not null
          and (verdict <> 'correct' or s.at is null or s.at <= closed_at)))
      group by 1),
    withdrawn as (
      delete from footnote.review_items i where closed_at is null and answer_id is not null and ${HAS_NO_VERDICT}
        and not exists (select from wanted where answer_id = i.answer_id)),
    changed as (
      update footnote.review_items i set reasons = wanted.reasons from wanted
      where i.answer_id = wanted.answer_id and closed_at is null and i.reasons <> wanted.reasons)
    insert into footnote.review_items (answer_id, reasons, opened_at)
    select answer_id, reasons, ${now} from wanted join footnote.answers a on a.id = answer_id
    where not exists (select from footnote.review_items where answer_id = a.id and closed_at is null)
    order by a.asked_at`);
}

async function feedApproved(tx: Queryable, now: Date): Promise<void> {
  const stale = sql`select id from footnote.approved_answers f where retired_at is null and exists (${CHANGED_SOURCES})`;
  await tx.query(sql`
    delete from footnote.review_items where closed_at is null and approved_id is not null and approved_id not in (${stale})`);
  await tx.query(sql`
    insert into footnote.review_items (approved_id, reasons, opened_at)
    select id, '{source-changed}', ${now} from (${stale}) as stale
    where not exists (select from footnote.review_items where approved_id = stale.id and closed_at is null)`);
}

/** Once a week, from the week before: a quarter from the best judged, a quarter from the worst, and half at random. */
async function drawSample(tx: Queryable, size: number, now: Date): Promise<void> {
  const monday = DateTime.fromJSDate(now, { zone: "UTC" }).startOf("week");
  if (!(await claimWeek(tx, "sample", weekName(monday)))) return;
  // What nobody got to makes way, so that a sample never piles up into a backlog.
  await tx.query(sql`
    delete from footnote.review_items i where closed_at is null and reasons = '{sample}' and ${HAS_NO_VERDICT}`);
  const quarter = Math.floor(size / 4);
  await tx.query(sql`
    with pool as (
      -- Salted, or this would be the very hash that chose the judge's sample.
      select a.id, md5('review' || a.id) as lot, (j.scores ->> 'overall')::float8 as score
      from footnote.answers a left join footnote.judgements j on j.answer_id = a.id
      where a.asked_at >= ${monday.minus({ weeks: 1 }).toJSDate()} and a.asked_at < ${monday.toJSDate()}
        and a.status <> 'clarify' and ${IN_PRODUCTION}
        and not exists (select from footnote.review_items where answer_id = a.id)),
    extremes as (
      (select id from pool where score is not null order by score, lot limit ${quarter})
      union (select id from pool where score is not null order by score desc, lot desc limit ${quarter})),
    drawn as (
      select id, lot from pool order by id in (select id from extremes) desc, lot limit ${size})
    insert into footnote.review_items (answer_id, reasons, opened_at)
    select id, '{sample}', ${now} from drawn order by lot`);
}
