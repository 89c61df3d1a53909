import { z } from "zod";
import type { Status } from "../../answer/outcome.ts";
import { asUuid, join, type Queryable, queryOne, type Sql, sql } from "../../store/database.ts";
import { type Page, type PageRequest, unknownCursor } from "../../store/page.ts";
import { clean } from "../../text/clean.ts";
import { inSlice } from "../figures.ts";
import { reviewableBy, votedOn } from "../records.ts";
import type { Seat } from "../review/queue.ts";
import { VERDICTS } from "../review/verdicts.ts";
import { type AnswerSummary, judgedFor, REVIEW, summaryColumns } from "./summary.ts";

export const STATUSES = [
  "verified",
  "quoted",
  "approved",
  "unverified",
  "clarify",
  "refused",
] as const satisfies Status[];

const LONGEST_FILTER = 200;
const EXPORT_BATCH = 500;

const words = z.string().max(LONGEST_FILTER).transform(clean);

export const answerFilterSchema = z
  .object({
    search: words.describe("Words that must all stand in the question or the answer"),
    status: z.enum(STATUSES),
    vote: z.enum(["up", "down"]),
    judged: z.enum(["good", "bad", "failed"]),
    review: z.enum(["waiting", ...VERDICTS]),
    channel: words.describe("A channel's id, a way in such as `console`, or `private`"),
    model: words.describe("A model's id, or `none`"),
    promptVersion: words,
  })
  .partial();

export interface AnswerFilter extends z.output<typeof answerFilterSchema> {
  from?: Date | undefined;
  /** Up to, but not including. */
  to?: Date | undefined;
}

/** The answers that a reviewer could be given to review, whether or not they are in a queue. Newest first. */
export async function listAnswers(
  db: Queryable,
  seat: Seat,
  filter: AnswerFilter,
  { limit, cursor }: PageRequest,
): Promise<Page<AnswerSummary>> {
  // The page is chosen first, so that votes and judgements are looked up for its rows alone.
  const rows = await db.query<AnswerSummary & { cursor: string }>(sql`
    select ${summaryColumns(seat)}, (extract(epoch from a.asked_at) * 1000000)::bigint || '_' || a.id as cursor from (
      select * from footnote.answers a where ${matching(seat, filter)} and ${olderThan(cursor)}
      ${NEWEST_FIRST} limit ${limit + 1}) as a
    ${NEWEST_FIRST}`);
  return {
    items: rows.slice(0, limit).map(({ cursor: _cursor, ...answer }) => answer),
    next: (rows.length > limit && rows[limit - 1]?.cursor) || null,
  };
}

export async function countAnswers(db: Queryable, seat: Seat, filter: AnswerFilter): Promise<number> {
  const counting = sql`select count(*)::int from footnote.answers a where ${matching(seat, filter)}`;
  return (await queryOne<{ count: number }>(db, counting)).count;
}

/** A batch at a time, so that an export of any size takes little memory. */
export async function* allAnswers(db: Queryable, seat: Seat, filter: AnswerFilter): AsyncGenerator<AnswerSummary[]> {
  let cursor: string | undefined;
  do {
    const { items, next } = await listAnswers(db, seat, filter, { limit: EXPORT_BATCH, cursor });
    yield items;
    cursor = next ?? undefined;
  } while (cursor);
}

const NEWEST_FIRST = sql`order by a.asked_at desc, a.id desc`;

/** A cursor holds the time as well as the id, so that it still works when its answer has been deleted. */
function olderThan(cursor: string | undefined): Sql {
  if (!cursor) return sql`true`;
  const [, microseconds, id = ""] = /^(\d{1,16})_(.+)$/.exec(cursor) ?? [];
  if (!asUuid(id)) throw unknownCursor();
  return sql`(a.asked_at, a.id) < (timestamptz 'epoch' + ${microseconds}::bigint * interval '1 microsecond', ${id}::uuid)`;
}

function matching({ reviewer, viewer }: Seat, filter: AnswerFilter): Sql {
  const { search = "", status, vote, judged, review, from, to } = filter;
  const has = (word: string): Sql =>
    sql`strpos(lower(a.question || ' ' || (a.outcome ->> 'text')), lower(${word})) > 0`;
  const conditions = [
    inSlice({ ...filter, viewer }),
    reviewableBy(viewer),
    ...(search.match(/\S+/g) ?? []).map(has),
    status && sql`a.status = ${status}`,
    vote && votedOn(vote),
    judged && sql`${judgedFor(reviewer)} = ${judged}`,
    review && sql`${REVIEW} = ${review}`,
    from && sql`a.asked_at >= ${from}`,
    to && sql`a.asked_at < ${to}`,
  ];
  return join(
    conditions.filter((condition) => condition !== undefined),
    " and ",
  );
}
