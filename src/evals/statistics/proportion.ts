import jStat from "jstat";

export interface Proportion {
  rate: number;
  n: number;
  low: number;
  high: number;
}

/** With Wilson's score interval, which holds for small samples and near 0 and 1. Nothing for no trials. */
export function proportion(successes: number, n: number, confidence = 0.95): Proportion | undefined {
  if (n === 0) return undefined;
  const z = jStat.normal.inv((1 + confidence) / 2, 0, 1);
  const centre = (successes + z ** 2 / 2) / (n + z ** 2);
  const reach = (z * Math.sqrt((successes * (n - successes)) / n + z ** 2 / 4)) / (n + z ** 2);
  return {
    rate: successes / n,
    n,
    low: successes === 0 ? 0 : centre - reach,
    high: successes === n ? 1 : centre + reach,
  };
}
