import { z } from "zod";
import type { Status } from "../../answer/outcome.ts";
import { join, type Queryable, queryOne, type Sql, sql } from "../../store/database.ts";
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
  { limit, offset }: { limit: number; offset: number },
): Promise<{ answers: AnswerSummary[]; total: number }> {
  const condition = matching(seat, filter);
  const [answers, { total }] = await Promise.all([
    summariesOf(db, seat, sql`where ${condition} ${NEWEST_FIRST} limit ${limit} offset ${offset}`),
    queryOne<{ total: number }>(db, sql`select count(*)::int as total from footnote.answers a where ${condition}`),
  ]);
  return { answers, total };
}

/** All that matched when it began, a batch at a time, so that an export of any size takes little memory. */
export async function* allAnswers(db: Queryable, seat: Seat, filter: AnswerFilter): AsyncGenerator<AnswerSummary[]> {
  const condition = matching(seat, filter);
  const found = await db.query<{ id: string }>(
    sql`select id from footnote.answers a where ${condition} ${NEWEST_FIRST}`,
  );
  for (let start = 0; start < found.length; start += EXPORT_BATCH) {
    const ids = found.slice(start, start + EXPORT_BATCH).map(({ id }) => id);
    yield await summariesOf(db, seat, sql`where a.id = any(${ids}::uuid[])`);
  }
}

const NEWEST_FIRST = sql`order by a.asked_at desc, a.id`;

/** The page is chosen first, so that votes and judgements are looked up for its rows alone. */
function summariesOf(db: Queryable, seat: Seat, page: Sql): Promise<AnswerSummary[]> {
  return db.query<AnswerSummary>(sql`
    select ${summaryColumns(seat)} from (select * from footnote.answers a ${page}) as a ${NEWEST_FIRST}`);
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
