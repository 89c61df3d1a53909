// One answer as a row of a list. The SQL here is all about `footnote.answers a`.
import type { Route } from "../../answer/findings.ts";
import type { Status } from "../../answer/outcome.ts";
import { type Sql, sql } from "../../store/database.ts";
import { channelFor } from "../records.ts";
import type { Seat } from "../review/queue.ts";
import type { Verdict } from "../review/verdicts.ts";

/** It never says who asked or voted. */
export interface AnswerSummary {
  id: string;
  askedAt: Date;
  surface: string;
  /** As `channelFor` names it. */
  channel: string;
  question: string;
  /** Markdown with `[n]` marks. */
  answer: string;
  status: Status;
  route: Route | null;
  model: string | null;
  promptVersion: string | null;
  tokens: number;
  cost: number | null;
  ms: number;
  up: number;
  down: number;
  /** Null while the answer awaits this reviewer's verdict, as well as when the judge gave none. */
  judged: "good" | "bad" | "failed" | null;
  review: Verdict | "waiting" | null;
}

/** What others thought of an answer is kept from a reviewer until they have given their verdict, or skipped it. */
export function itemAwaiting(reviewer: string): Sql {
  return sql`(
    select i.id from footnote.review_items i where i.answer_id = a.id and i.closed_at is null and not exists (
      select from footnote.reviews where item_id = i.id and reviewer = ${reviewer} and (skipped or verdict is not null)))`;
}

export function judgedFor(reviewer: string): Sql {
  return sql`(
    select case when failure is not null then 'failed' when scores -> 'passed' = 'true' then 'good'
      when scores -> 'passed' = 'false' then 'bad' end
    from footnote.judgements where answer_id = a.id and due_at is null and ${itemAwaiting(reviewer)} is null)`;
}

export const REVIEW: Sql = sql`(
  select coalesce(verdict, 'waiting') from footnote.review_items where answer_id = a.id order by id desc limit 1)`;

export function summaryColumns({ reviewer, viewer }: Seat): Sql {
  const votes = (vote: "up" | "down"): Sql =>
    sql`(select count(*)::int from footnote.votes where answer_id = a.id and vote = ${vote})`;
  return sql`
    a.id, a.asked_at as "askedAt", a.surface, ${channelFor(viewer)} as channel, a.question,
    a.outcome ->> 'text' as answer, a.status, a.trace #>> '{findings,route}' as route, a.model,
    a.prompt_version as "promptVersion", a.input_tokens + a.output_tokens as tokens, a.cost, a.ms,
    ${votes("up")} as up, ${votes("down")} as down, ${judgedFor(reviewer)} as judged, ${REVIEW} as review`;
}
