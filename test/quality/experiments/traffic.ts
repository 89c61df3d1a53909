// Simulated traffic for an experiment, split by the product's own assignment.
import { armOf } from "../../../src/answer/variants/assign.ts";
import { designSchema } from "../../../src/quality/experiments/design.ts";
import type { Experiment } from "../../../src/quality/experiments/experiment.ts";
import type { Observation } from "../../../src/quality/experiments/observations.ts";
import { after, DAY } from "../../../src/quality/time.ts";
import { type Queryable, sql } from "../../../src/store/database.ts";

export const START = new Date("2026-03-02T00:00:00Z");
export const day = (days: number) => after(START, days * DAY);
export const TWO = [{ name: "control" }, { name: "new", passages: 4 }];

export const designOf = (more: object = {}) => designSchema.parse({ name: "trial", variants: TWO, ...more });

export function experimentOf(design: object = {}, more: Partial<Experiment> = {}): Experiment {
  const parsed = designOf(design);
  return {
    ...{ id: 1, name: parsed.name, design: parsed, state: "running", percent: 100, startedAt: START, widenedAt: START },
    ...{ endedAt: null, reason: null, winner: null, shippedAt: null, ...more },
  };
}

export function observation(person: string, arm: string | null, more: Partial<Observation> = {}): Observation {
  const { satisfaction = null } = more;
  return {
    ...{ person, arm, at: day(1), satisfaction, up: Number(satisfaction === 1), down: Number(satisfaction === 0) },
    ...{ groundedness: null, score: null, answered: 1, failures: 0, latency: 1000, cost: 0.01, tokens: 1000, ...more },
  };
}

/** So many people with one answer each, of whom `pleased` vote it up and the others down. */
export const voters = (arm: string, people: number, pleased: number, more: Partial<Observation> = {}) =>
  Array.from({ length: people }, (_, i) =>
    observation(`slack:@${arm}${i}`, arm, { satisfaction: Number(i < pleased), ...more }),
  );

/**
 * Four weeks of a team in which most ask once or twice and a few ask hundreds of times. Each has their own liking for
 * the bot and their own kind of question, whatever their variant. `gain` is added to the liking outside the control.
 */
export function simulate({ name, percent, design }: Experiment, people: number, random: () => number, gain = 0) {
  const observations: Observation[] = [];
  for (let i = 0; i < people; i++) {
    const person = `slack:@U${i}`;
    const arm = armOf({ name, percent, arms: design.arms }, person);
    if (!arm) continue;
    const liking = 0.1 + 0.7 * Math.sqrt(random()) + (arm === design.arms[0] ? 0 : gain);
    const [questions, pace] = [Math.min(300, Math.floor(random() ** -0.9)), 500 + 2000 * random()];
    for (let asked = 0; asked < questions; asked++) {
      const tokens = pace * (0.5 + random());
      const satisfaction = random() < 0.6 ? Number(random() < liking) : null;
      observations.push({
        person,
        arm: arm.name,
        at: day(28 * random()),
        satisfaction,
        up: Number(satisfaction === 1),
        down: Number(satisfaction === 0),
        groundedness: null,
        score: null,
        answered: Number(random() < liking + 0.15),
        failures: 0,
        latency: pace * -Math.log(random()),
        cost: tokens / 1e5,
        tokens,
      });
    }
  }
  return observations.sort((a, b) => a.at.getTime() - b.at.getTime());
}

/** Stores them as answers, with their votes and their judgements. */
export async function store(db: Queryable, { id }: Experiment, observations: Observation[], { sampled = true } = {}) {
  await db.query(sql`
    with given as materialized (
      select gen_random_uuid() as id, * from jsonb_to_recordset(${JSON.stringify(observations)}) as o (person text,
        arm text, at timestamptz, satisfaction int, groundedness int, score float8, answered int, failures int,
        latency float8, cost float8, tokens float8)),
    added as (
      insert into footnote.answers (id, asked_at, surface, asker, audience, question, status, outcome, trace, model_calls,
        input_tokens, output_tokens, cost, ms, experiment_id, variant)
      select id, at, 'slack', person, '{"clearance": "team", "places": []}', 'How much is parking?',
        case answered when 1 then 'verified' else 'refused' end, '{"kind": "refused", "text": ""}',
        (case failures when 1 then '{"findings": {"modelFailure": "It is down."}}' else '{"findings": {}}' end)::jsonb,
        2, tokens, 0, cost, latency, case when arm is not null then ${id}::int end, arm from given),
    voted as (
      insert into footnote.votes (answer_id, person, vote, via, voted_at)
      select id, person, case satisfaction when 1 then 'up' else 'down' end, 'button', at from given
      where satisfaction is not null)
    insert into footnote.judgements (answer_id, outcome_hash, sampled, judge, scores, judged_at)
    select id, '', ${sampled}, 'openai/judge', jsonb_build_object('adherence', groundedness = 1, 'overall', score), at
    from given where groundedness is not null`);
}
