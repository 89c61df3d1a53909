// Throughout, a figure that can't be computed is undefined, and never 0.

export function ratio(part: number, whole: number): number | undefined {
  return whole === 0 ? undefined : part / whole;
}

export function mean(values: number[]): number | undefined {
  return ratio(
    values.reduce((sum, value) => sum + value, 0),
    values.length,
  );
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
