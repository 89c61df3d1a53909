import { mean, variance } from "./descriptive.ts";
import type { Difference } from "./difference.ts";
import { tReach, tTails } from "./distributions.ts";

// A spread below this share of the values is rounding: 0.3 - 0.2 and 0.2 - 0.1 are not the same number.
const ROUNDING = 1e-12;

/** How far the second mean is above the first. Only `difference` is given for a sample of one, or with no spread. */
export function welchTest(first: number[], second: number[], confidence = 0.95): Difference | undefined {
  const difference = differenceOfMeans(first, second);
  if (difference === undefined) return undefined;
  const [a, b] = [first, second].map((values) => squaredError(values));
  if (a === undefined || b === undefined || a + b === 0) return untested(difference);
  const degrees = (a + b) ** 2 / (a ** 2 / (first.length - 1) + b ** 2 / (second.length - 1));
  return tTest(difference, Math.sqrt(a + b), degrees, confidence);
}

/** The mean change within pairs, by the paired t-test. Only `difference` is given when all changed alike. */
export function pairedDifference(pairs: [before: number, after: number][], confidence = 0.95): Difference | undefined {
  const changes = pairs.map(([before, after]) => after - before);
  const difference = mean(changes);
  if (difference === undefined) return undefined;
  const error = squaredError(changes, pairs.flat());
  return error ? tTest(difference, Math.sqrt(error), changes.length - 1, confidence) : untested(difference);
}

/** How far the second mean is above the first, in pooled standard deviations. */
export function cohensD(first: number[], second: number[]): number | undefined {
  const difference = differenceOfMeans(first, second);
  const [a, b] = [first, second].map((values) => spread(values));
  if (difference === undefined || a === undefined || b === undefined || a + b === 0) return undefined;
  const pooled = (a * (first.length - 1) + b * (second.length - 1)) / (first.length + second.length - 2);
  return difference / Math.sqrt(pooled);
}

function differenceOfMeans(first: number[], second: number[]): number | undefined {
  const [a, b] = [first, second].map(mean);
  return a === undefined || b === undefined ? undefined : b - a;
}

/** The variance, which is exactly 0 if it is no more than the rounding of the `measured` values. */
function spread(values: number[], measured = values): number | undefined {
  const result = variance(values);
  const scale = mean(measured.map(Math.abs)) ?? 0;
  return result !== undefined && Math.sqrt(result) <= ROUNDING * scale ? 0 : result;
}

function squaredError(values: number[], measured = values): number | undefined {
  const result = spread(values, measured);
  return result === undefined ? undefined : result / values.length;
}

function tTest(difference: number, error: number, degrees: number, confidence: number): Difference {
  const statistic = difference / error;
  const reach = error * tReach(confidence, degrees);
  const p = tTails(statistic, degrees);
  return { difference, low: difference - reach, high: difference + reach, statistic, p };
}

function untested(difference: number): Difference {
  return { difference, low: undefined, high: undefined, statistic: undefined, p: undefined };
}
