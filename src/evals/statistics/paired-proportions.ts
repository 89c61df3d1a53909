import { normalQuantile } from "./distributions.ts";
import { signTest } from "./proportion.ts";

export interface PairedProportions {
  difference: number;
  low: number;
  high: number;
  /** McNemar's exact test. Nothing where no pair differs. */
  p: number | undefined;
}

/**
 * How far a rate rose over the same cases. The interval is Bonett and Price's (2012): Wald's, with one more pair that
 * rose and one more that fell, so that a few cases with no change among them don't pass for certainty.
 */
export function pairedProportions(
  pairs: [before: boolean, after: boolean][],
  confidence = 0.95,
): PairedProportions | undefined {
  if (pairs.length === 0) return undefined;
  const rises = pairs.filter(([before, after]) => after && !before).length;
  const falls = pairs.filter(([before, after]) => before && !after).length;
  const n = pairs.length + 2;
  const centre = (rises - falls) / n;
  const reach = normalQuantile((1 + confidence) / 2) * Math.sqrt(((rises + falls + 2) / n - centre ** 2) / n);
  return {
    difference: (rises - falls) / pairs.length,
    low: Math.max(-1, centre - reach),
    high: Math.min(1, centre + reach),
    p: signTest(rises, falls),
  };
}
