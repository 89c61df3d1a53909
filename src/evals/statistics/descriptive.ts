// Throughout, a figure that can't be computed is undefined, and never 0.

export function ratio(part: number, whole: number): number | undefined {
  return whole === 0 ? undefined : part / whole;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number | undefined {
  return ratio(sum(values), values.length);
}

/** Of a sample, so it takes two values. */
export function variance(values: number[]): number | undefined {
  const centre = mean(values);
  return centre === undefined ? undefined : ratio(sum(values.map((value) => (value - centre) ** 2)), values.length - 1);
}

/** `percent` is from 0 to 100. Interpolates between neighbours, as NumPy and Postgres's `percentile_cont` do. */
export function percentile(values: number[], percent: number): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const place = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below === undefined || above === undefined ? undefined : below + (above - below) * (place % 1);
}

/** How often each value occurs, in the order of their first occurrence. */
export function tally<Value>(values: Iterable<Value>): Map<Value, number> {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The share of one sample that would have to change for it to be distributed as the other: 0 to 1. */
export function totalVariation<Value>(first: Value[], second: Value[]): number | undefined {
  if (first.length === 0 || second.length === 0) return undefined;
  const others = tally(second);
  let shared = 0;
  for (const [value, count] of tally(first)) {
    shared += Math.min(count / first.length, (others.get(value) ?? 0) / second.length);
  }
  return Math.max(0, 1 - shared);
}
