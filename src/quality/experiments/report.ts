import type { Arm } from "../../answer/variants/assign.ts";
import { mean, percentile, sum } from "../../evals/statistics/descriptive.ts";
import type { Queryable } from "../../store/database.ts";
import { type Comparison, compare, type OwnChange, ownChange, personValues } from "./compare.ts";
import type { Experiment } from "./experiment.ts";
import { type GuardReading, readGuards } from "./guards.ts";
import { type Look, lookAt } from "./looks.ts";
import { MEASURE_NAMES, type MeasureName } from "./measures.ts";
import { type Observation, observationsOf } from "./observations.ts";
import { type Recommendation, recommend } from "./recommend.ts";

export interface Measured {
  /** The mean of the people's own means. */
  mean: number;
  people: number;
  /** Absent for the control, and while the control has no value. */
  comparison: Comparison | undefined;
}

export interface ArmReport extends Arm {
  people: number;
  questions: number;
  up: number;
  down: number;
  /** How many of its answers have a score in the judge's random sample. */
  judged: number;
  latencyP50: number | undefined;
  latencyP95: number | undefined;
  /** In all. Absent when its model has no prices. */
  cost: number | undefined;
  /** A measure that nobody has a value for is absent, and never 0. */
  measures: Partial<Record<MeasureName, Measured>>;
  /** In the deciding measure. Other things change with time too, so it decides nothing. */
  ownChange: OwnChange | undefined;
}

/** It holds no question and names no person. */
export interface Report {
  experiment: Experiment;
  look: Look;
  /** The control first. */
  arms: ArmReport[];
  /** These go on being read after the final look, for as long as the experiment runs. */
  guards: GuardReading[];
  recommendation: Recommendation;
}

export async function reportOn(db: Queryable, experiment: Experiment, now: Date): Promise<Report> {
  return analyse(experiment, await observationsOf(db, experiment), now);
}

export function analyse(experiment: Experiment, observations: Observation[], now: Date): Report {
  const { design, endedAt } = experiment;
  const look = lookAt(experiment, observations, now);
  const answersOf = (name: string | null): Observation[] =>
    observations.filter(({ arm, at }) => arm === name && at.getTime() <= look.until.getTime());
  const earlier = answersOf(null);
  const answers = design.arms.map(({ name }) => answersOf(name));
  const arms = design.arms.map((arm, i): ArmReport => {
    const own = answers[i] ?? [];
    return {
      ...arm,
      ...totalsOf(own),
      measures: measuresOf(own, i === 0 ? undefined : answers[0], look),
      ownChange: ownChange(earlier, own, design.metric),
    };
  });
  const guards = readGuards(design, observations, endedAt && endedAt < now ? endedAt : now);
  const findings = { experiment, look, arms, guards };
  return { ...findings, recommendation: recommend(findings) };
}

function totalsOf(own: Observation[]): Omit<ArmReport, keyof Arm | "measures" | "ownChange"> {
  const valuesOf = (field: MeasureName | "up" | "down"): number[] =>
    own.map((observation) => observation[field]).filter((value) => value !== null);
  const [latencies, costs] = [valuesOf("latency"), valuesOf("cost")];
  return {
    people: new Set(own.map(({ person }) => person)).size,
    questions: own.length,
    up: sum(valuesOf("up")),
    down: sum(valuesOf("down")),
    judged: own.filter(({ score, groundedness }) => (score ?? groundedness) !== null).length,
    latencyP50: percentile(latencies, 50),
    latencyP95: percentile(latencies, 95),
    cost: own.length > 0 && costs.length === own.length ? sum(costs) : undefined,
  };
}

function measuresOf(own: Observation[], control: Observation[] | undefined, look: Look): ArmReport["measures"] {
  const measures: ArmReport["measures"] = {};
  for (const name of MEASURE_NAMES) {
    const values = personValues(own, name);
    const centre = mean(values);
    if (centre === undefined) continue;
    const comparison = control && compare(personValues(control, name), values, look.confidence);
    measures[name] = { mean: centre, people: values.length, comparison };
  }
  return measures;
}
