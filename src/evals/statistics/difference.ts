/** The second sample less the first, with its confidence interval and a two-sided test of its being 0. */
export interface Difference {
  difference: number;
  low: number | undefined;
  high: number | undefined;
  /** t for means, z for proportions. */
  statistic: number | undefined;
  p: number | undefined;
}
