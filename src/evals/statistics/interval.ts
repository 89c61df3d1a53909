import { sum } from "./descriptive.ts";
import { pairedDifference } from "./means.ts";
import { proportion } from "./proportion.ts";

/** Of a mean: Wilson's for shares that are all 0 or 1, and otherwise Student's, which takes values that differ. */
export function meanInterval(
  values: number[],
  { isShare, confidence }: { isShare: boolean; confidence?: number },
): { low?: number | undefined; high?: number | undefined } {
  if (isShare && values.every((value) => value === 0 || value === 1))
    return proportion(sum(values), values.length, confidence) ?? {};
  const fromZero = values.map((value): [number, number] => [0, value]);
  return pairedDifference(fromZero, confidence) ?? {};
}
