import { normalQuantile } from "./distributions.ts";

export interface Design {
  /** The two-sided rate of false alarms. */
  alpha?: number;
  /** The chance of finding a difference that is there. */
  power?: number;
}

function quantiles({ alpha = 0.05, power = 0.8 }: Design): [significance: number, power: number] {
  return [normalQuantile(1 - alpha / 2), normalQuantile(power)];
}

/** How many each of two groups needs, not rounded, to show a Cohen's d of `effect`. By the normal approximation. */
export function sampleSizeForMeans(effect: number | undefined, design: Design = {}): number | undefined {
  if (!effect) return undefined;
  const [significance, power] = quantiles(design);
  return 2 * ((significance + power) / effect) ** 2;
}

/** How many each of two groups needs, not rounded, to tell two rates apart. */
export function sampleSizeForProportions(first: number, second: number, design: Design = {}): number | undefined {
  if (first === second) return undefined;
  const [significance, power] = quantiles(design);
  const pooled = (first + second) / 2;
  const ifAlike = Math.sqrt(2 * pooled * (1 - pooled));
  const ifApart = Math.sqrt(first * (1 - first) + second * (1 - second));
  return ((significance * ifAlike + power * ifApart) / (second - first)) ** 2;
}

/** How many more it takes, in all, to bring groups of these sizes up to `perGroup` each. */
export function stillNeeded(perGroup: number | undefined, sizes: number[]): number | undefined {
  if (perGroup === undefined) return undefined;
  return sizes.reduce((total, size) => total + Math.max(0, Math.ceil(perGroup) - size), 0);
}
