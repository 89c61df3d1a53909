// People were randomised, and answers were not. So each person gives one value, however much they ask.
import { mean, sum } from "../../evals/statistics/descriptive.ts";
import type { Difference } from "../../evals/statistics/difference.ts";
import { cohensD, welchTest } from "../../evals/statistics/means.ts";
import { signTest, twoProportionTest } from "../../evals/statistics/proportion.ts";
import { sequentialP } from "../../evals/statistics/sequential.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import type { Observation } from "./observations.ts";

/** A variant less the control. */
export interface Comparison extends Difference {
  test: "welch" | "two-proportion";
  cohensD: number | undefined;
  /** Unlike `p`, it holds however often it is read. */
  sequentialP: number | undefined;
}

/** How people fared against their own answers from before the experiment. */
export interface OwnChange {
  better: number;
  worse: number;
  /** By the sign test. */
  p: number | undefined;
}

/** With fewer in either group, neither test's p-value can be trusted. */
export const FEWEST_PEOPLE = 5;

/** Each person's mean of a measure. Those with no value for it are left out. */
function byPerson(observations: Observation[], measure: MeasureName): Map<string, number> {
  const values = new Map<string, number[]>();
  for (const { person, [measure]: value } of observations) {
    if (value === null) continue;
    const own = values.get(person);
    if (own) own.push(value);
    else values.set(person, [value]);
  }
  return new Map([...values].map(([person, own]) => [person, sum(own) / own.length]));
}

export function personValues(observations: Observation[], measure: MeasureName): number[] {
  // The cost of the answers that happened to need no model is not the cost of a variant whose model has no prices.
  if (measure === "cost" && observations.some(({ cost }) => cost === null)) return [];
  return [...byPerson(observations, measure).values()];
}

/** Two proportions where each person is a plain yes or no, and otherwise Welch's t-test of the people's means. */
export function compare(control: number[], variant: number[], confidence?: number): Comparison | undefined {
  const counted = (values: number[]): { successes: number; n: number } => ({
    successes: sum(values),
    n: values.length,
  });
  const both = [...control, ...variant];
  const isBinary = both.every((value) => value === 0 || value === 1) && mean(both) !== 0;
  const result = isBinary
    ? twoProportionTest(counted(control), counted(variant), confidence)
    : welchTest(control, variant, confidence);
  if (!result) return undefined;
  const tooFew = Math.min(control.length, variant.length) < FEWEST_PEOPLE;
  return {
    ...result,
    ...(tooFew && { low: undefined, high: undefined, statistic: undefined, p: undefined }),
    test: isBinary ? "two-proportion" : "welch",
    cohensD: tooFew ? undefined : cohensD(control, variant),
    sequentialP: tooFew ? undefined : sequentialP(control, variant),
  };
}

export function ownChange(earlier: Observation[], during: Observation[], measure: MeasureName): OwnChange | undefined {
  const then = byPerson(earlier, measure);
  const gains = [...byPerson(during, measure)].map(
    ([person, now]) => (now - (then.get(person) ?? now)) * MEASURES[measure].better,
  );
  const [better, worse] = [gains.filter((gain) => gain > 0).length, gains.filter((gain) => gain < 0).length];
  return better + worse > 0 ? { better, worse, p: signTest(better, worse) } : undefined;
}
