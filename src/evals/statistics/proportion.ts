import { ratio } from "./descriptive.ts";
import type { Difference } from "./difference.ts";
import { atMostHeads, normalQuantile, normalTails } from "./distributions.ts";

export interface Proportion {
  rate: number;
  n: number;
  low: number;
  high: number;
}

/** With Wilson's score interval, which holds for small samples and near 0 and 1. Nothing for no trials. */
export function proportion(successes: number, n: number, confidence = 0.95): Proportion | undefined {
  if (n === 0) return undefined;
  const z = normalQuantile((1 + confidence) / 2);
  const centre = (successes + z ** 2 / 2) / (n + z ** 2);
  const reach = (z * Math.sqrt((successes * (n - successes)) / n + z ** 2 / 4)) / (n + z ** 2);
  return {
    rate: successes / n,
    n,
    low: successes === 0 ? 0 : centre - reach,
    high: successes === n ? 1 : centre + reach,
  };
}

export interface Count {
  successes: number;
  n: number;
}

/**
 * How far the second rate is above the first: the pooled z-test, and Newcombe's interval, which is built from Wilson's
 * two. There is no `p` when every trial came out alike.
 */
export function twoProportionTest(first: Count, second: Count, confidence = 0.95): Difference | undefined {
  const [a, b] = [first, second].map(({ successes, n }) => proportion(successes, n, confidence));
  if (!a || !b) return undefined;
  const difference = b.rate - a.rate;
  const pooled = (first.successes + second.successes) / (a.n + b.n);
  const statistic = ratio(difference, Math.sqrt(pooled * (1 - pooled) * (1 / a.n + 1 / b.n)));
  return {
    difference,
    low: difference - Math.hypot(b.rate - b.low, a.high - a.rate),
    high: difference + Math.hypot(b.high - b.rate, a.rate - a.low),
    statistic,
    p: statistic === undefined ? undefined : normalTails(statistic),
  };
}

/** The exact two-sided p-value of wins and losses being equally likely. Ties are left out by the caller. */
export function signTest(wins: number, losses: number): number | undefined {
  if (wins + losses === 0) return undefined;
  return Math.min(1, 2 * atMostHeads(Math.min(wins, losses), wins + losses));
}
