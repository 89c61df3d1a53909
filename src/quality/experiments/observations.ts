import { type Queryable, type Sql, sql } from "../../store/database.ts";
import { IN_PRODUCTION } from "../records.ts";
import { before, DAY } from "../time.ts";
import type { Experiment } from "./experiment.ts";
import type { MeasureName } from "./measures.ts";

/** One answer. A measure that it has no value for is null: most have no vote, and are not in the judge's sample. */
export interface Observation extends Record<MeasureName, number | null> {
  person: string;
  /** Null for an answer from before the experiment. */
  arm: string | null;
  at: Date;
  up: number;
  down: number;
}

const DAYS_BEFORE = 28;

/** The experiment's answers, and those that its people were given in the weeks before it. Oldest first. */
export function observationsOf(db: Queryable, { id, startedAt }: Experiment): Promise<Observation[]> {
  const earlier = sql`a.asked_at >= ${before(startedAt, DAYS_BEFORE * DAY)} and a.asked_at < ${startedAt}
    and a.asker in (select asker from footnote.answers where experiment_id = ${id})`;
  const votes = (vote: string): Sql => sql`(count(*) filter (where vote = ${vote}))::int`;
  return db.query<Observation>(sql`
    select a.asker as person, case when a.experiment_id = ${id} then a.variant end as arm, a.asked_at as at, v.up, v.down,
      v.up::float8 / nullif(v.up + v.down, 0) as satisfaction,
      (j.scores ->> 'adherence')::boolean::int as groundedness, (j.scores ->> 'overall')::float8 as score,
      (a.status not in ('refused', 'clarify'))::int as answered,
      (a.trace -> 'findings' ?| '{modelFailure,variantFailure}'::text[])::int as failures,
      a.ms as latency, used.tokens, case when used.tokens = 0 then 0 else a.cost end as cost
    from footnote.answers a
    cross join lateral (select a.input_tokens + a.output_tokens as tokens) as used
    cross join lateral (select ${votes("up")} as up, ${votes("down")} as down from footnote.votes where answer_id = a.id) as v
    -- An answer that was judged because of a 👎 says nothing about the rest.
    left join footnote.judgements j on j.answer_id = a.id and j.sampled
    where (a.experiment_id = ${id} or ${earlier}) and ${IN_PRODUCTION}
    order by a.asked_at`);
}
