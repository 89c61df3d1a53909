import { mean, sum } from "./descriptive.ts";

/**
 * A p-value for a difference of two means that may be read after every new value: where there is no difference, the
 * chance that it ever falls under α is at most α. It is 1 over the Bayes factor of the two-sample t-test with a standard
 * normal prior on Cohen's d (Gönen et al., 2005), which is a martingale for normal values (Grünwald et al., 2024).
 */
export function sequentialP(first: number[], second: number[]): number | undefined {
  const n = first.length + second.length;
  const total = squares([...first, ...second]);
  if (first.length === 0 || second.length === 0 || n < 3 || total === 0) return undefined;
  const unexplained = (squares(first) + squares(second)) / total;
  const size = (first.length * second.length) / n;
  const logFactor = ((n - 2) * Math.log1p(size) - (n - 1) * Math.log1p(size * unexplained)) / 2;
  return Math.min(1, Math.exp(-logFactor));
}

/** Around the mean. Exactly 0 for equal values, whatever rounding makes of their mean. */
function squares(values: number[]): number {
  const shifted = values.map((value) => value - (values[0] ?? 0));
  const centre = mean(shifted) ?? 0;
  return sum(shifted.map((value) => (value - centre) ** 2));
}
