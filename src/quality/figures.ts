import type { Audience } from "../access/audience.ts";
import { ratio } from "../evals/statistics/descriptive.ts";
import { type Proportion, proportion } from "../evals/statistics/proportion.ts";
import { join, type Queryable, queryOne, type Sql, sql } from "../store/database.ts";
import { channelFor, countedFor } from "./records.ts";
import type { Period } from "./time.ts";

export const DIMENSIONS = ["channel", "model", "promptVersion"] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** The model and the prompt version of an answer for which no model was called. */
export const NO_MODEL = "none";

export interface Selection extends Partial<Record<Dimension, string | undefined>> {
  viewer: Audience;
}

/** Which answers to count. */
export interface Slice extends Selection, Period {}

/** A figure that there is nothing to compute from is absent, and never 0. */
export interface Figures {
  questions: number;
  answered: number;
  refused: number;
  /** The votes that were cast in the period, whenever their answers were given. */
  up: number;
  down: number;
  satisfaction: Proportion | undefined;
  /** The share of the random sample whose every sentence is supported. */
  groundedness: Proportion | undefined;
  /** Who judged the sample, and how much of it they failed to score. */
  judges: string[];
  judgeFailures: number;
  /** The sample's means of the other TRACe scores and of the ratings, and the share of it that is `safe`. */
  judged: Record<string, { mean: number; n: number }>;
  latencyP50: number | undefined;
  latencyP95: number | undefined;
  tokens: number;
  /** Only with prices set. */
  cost: number | undefined;
  costPerQuestion: number | undefined;
  /** The items that awaited review when the period ended. */
  backlog: number;
}

/** What an answer of `footnote.answers a` counts under. */
export function groupOf(dimension: Dimension, viewer: Audience): Sql {
  if (dimension === "channel") return channelFor(viewer);
  return sql`coalesce(${dimension === "model" ? sql`a.model` : sql`a.prompt_version`}, ${NO_MODEL})`;
}

/** A condition on `footnote.answers a`, whatever its time. */
export function inSlice(selection: Selection): Sql {
  const chosen = DIMENSIONS.filter((dimension) => selection[dimension] !== undefined).map(
    (dimension) => sql`${groupOf(dimension, selection.viewer)} = ${selection[dimension]}`,
  );
  return join([countedFor(selection.viewer), ...chosen], " and ");
}

export function during(time: Sql, { from, to }: Period): Sql {
  return sql`${time} >= ${from} and ${time} < ${to}`;
}

export async function figuresFor(db: Queryable, slice: Slice): Promise<Figures> {
  const asked = sql`${inSlice(slice)} and ${during(sql`a.asked_at`, slice)}`;
  const [{ latency, cost, priced, ...traffic }, votes, sample, backlog] = await Promise.all([
    trafficOf(db, asked),
    votesOf(db, slice),
    sampleOf(db, asked),
    backlogOf(db, slice),
  ]);
  return {
    ...traffic,
    ...votes,
    satisfaction: proportion(votes.up, votes.up + votes.down),
    ...sample,
    latencyP50: latency?.[0],
    latencyP95: latency?.[1],
    cost: cost ?? undefined,
    costPerQuestion: ratio(cost ?? 0, priced),
    backlog,
  };
}

type Traffic = Pick<Figures, "questions" | "answered" | "refused" | "tokens"> & {
  latency: number[] | null;
  cost: number | null;
  priced: number;
};

function trafficOf(db: Queryable, asked: Sql): Promise<Traffic> {
  return queryOne(
    db,
    sql`
    select count(*)::int as questions, count(*) filter (where status not in ('refused', 'clarify'))::int as answered,
      count(*) filter (where status = 'refused')::int as refused,
      percentile_cont('{0.5, 0.95}'::float8[]) within group (order by ms) as latency,
      coalesce(sum(input_tokens + output_tokens), 0)::float8 as tokens, sum(cost) as cost, count(cost)::int as priced
    from footnote.answers a where ${asked}`,
  );
}

function votesOf(db: Queryable, slice: Slice): Promise<Pick<Figures, "up" | "down">> {
  return queryOne(
    db,
    sql`
    select count(*) filter (where vote = 'up')::int as up, count(*) filter (where vote = 'down')::int as down
    from footnote.votes v join footnote.answers a on a.id = v.answer_id
    where ${inSlice(slice)} and ${during(sql`v.voted_at`, slice)}`,
  );
}

type Sample = Pick<Figures, "groundedness" | "judges" | "judgeFailures" | "judged">;

/** An answer that was judged because of a 👎 says nothing about the rest, so only the random sample counts. */
async function sampleOf(db: Queryable, asked: Sql): Promise<Sample> {
  const { grounded, n, ...rest } = await queryOne<Omit<Sample, "groundedness"> & { grounded: number; n: number }>(
    db,
    sql`
    with sample as (
      select judge, scores, failure from footnote.judgements j join footnote.answers a on a.id = j.answer_id
      where j.sampled and ${asked}),
    means as (
      select key, count(*) as n,
        avg(case jsonb_typeof(value) when 'number' then value::float8 else value::boolean::int end) as mean
      from sample, jsonb_each(scores - '{adherence,passed}'::text[] || coalesce((
        select jsonb_object_agg('rated-' || key, value) from jsonb_each(scores -> 'ratings')), '{}'))
      where jsonb_typeof(value) in ('number', 'boolean') group by key)
    select count(*) filter (where scores -> 'adherence' = 'true')::int as grounded, count(scores -> 'adherence')::int as n,
      coalesce(array_agg(distinct judge), '{}') as judges, count(failure)::int as "judgeFailures",
      (select coalesce(jsonb_object_agg(key, jsonb_build_object('mean', mean, 'n', n)), '{}') from means) as judged
    from sample`,
  );
  return { groundedness: proportion(grounded, n), ...rest };
}

async function backlogOf(db: Queryable, slice: Slice): Promise<number> {
  // An approved answer belongs to no channel, model or prompt.
  const countsApproved = slice.viewer.clearance !== "public" && DIMENSIONS.every((name) => slice[name] === undefined);
  const { open } = await queryOne<{ open: number }>(
    db,
    sql`
    select count(*)::int as open from footnote.review_items i left join footnote.answers a on a.id = i.answer_id
    where opened_at <= ${slice.to} and coalesce(closed_at > ${slice.to}, true)
      and case when a.id is null then ${countsApproved} else ${inSlice(slice)} end`,
  );
  return open;
}
