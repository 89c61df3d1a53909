// A report may be read at any time, and a test that is repeated until it passes will pass. So there is one final look,
// whose time doesn't depend on the results, and before it only a sequential test counts.
import { sampleSizeForMeans, stillNeeded } from "../../evals/statistics/sample-size.ts";
import { after, DAY } from "../time.ts";
import type { Experiment } from "./experiment.ts";
import type { Observation } from "./observations.ts";

/** What all the looks before the final one may add to the rate of false alarms. */
const EARLY_ALPHA = 0.005;

export interface Look {
  final: boolean;
  /** Later answers are not counted. */
  until: Date;
  /** The p-value under which a difference counts at this look. Before the final one, it is the sequential p-value. */
  threshold: number;
  /** Of each interval. */
  confidence: number;
  /** How many people each variant needs with a value of the deciding measure, for a power of 80%. */
  peoplePerVariant: number;
  /** How many more that takes, in all variants together. */
  stillNeeded: number;
  /** The final look is when the sample is complete, but between these two. */
  earliest: Date;
  latest: Date;
}

export function lookAt({ design, startedAt, endedAt }: Experiment, observations: Observation[], now: Date): Look {
  const { arms, metric, effect, alpha, minDays, maxDays } = design;
  // Bonferroni: each variant is another chance of a false alarm.
  const comparisons = arms.length - 1;
  const peoplePerVariant = Math.ceil(sampleSizeForMeans(effect, { alpha: alpha / comparisons }) ?? 0);
  const [earliest, latest] = [after(startedAt, minDays * DAY), after(startedAt, maxDays * DAY)];

  const arrivals = arms.map(({ name }) =>
    firstTimes(observations.filter((observation) => observation.arm === name && observation[metric] !== null)),
  );
  const complete = Math.max(...arrivals.map((times) => times[peoplePerVariant - 1] ?? Number.POSITIVE_INFINITY));
  const finalAt = Math.min(Math.max(complete, earliest.getTime()), latest.getTime());
  const until = Math.min(finalAt, now.getTime(), (endedAt ?? now).getTime());
  const final = until === finalAt;
  const people = arrivals.map((times) => times.filter((time) => time <= until).length);
  return {
    final,
    until: new Date(until),
    threshold: (final ? alpha : EARLY_ALPHA) / comparisons,
    confidence: 1 - alpha / comparisons,
    peoplePerVariant,
    stillNeeded: stillNeeded(peoplePerVariant, people) ?? 0,
    earliest,
    latest,
  };
}

/** When each person first appears, in order. */
function firstTimes(oldestFirst: Observation[]): number[] {
  const times = new Map<string, number>();
  for (const { person, at } of oldestFirst) if (!times.has(person)) times.set(person, at.getTime());
  return [...times.values()];
}
