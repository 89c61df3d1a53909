import type { MetricName } from "../scoring/catalog.ts";
import { mean, tally } from "../statistics/descriptive.ts";
import { pairedDifference } from "../statistics/means.ts";
import { pairedProportions } from "../statistics/paired-proportions.ts";
import { signTest } from "../statistics/proportion.ts";
import type { Result } from "./run.ts";
import { isRefused, isWrong } from "./summary.ts";

export interface Paired {
  /** A metric's name, or `passRate`, `wrongRate`, `refusalRate`, `ms` or `cost`. */
  name: string;
  label: string;
  unit: "share" | "score" | "ms" | "money";
  /** How many cases have it on both sides. The means are over those alone. */
  n: number;
  a: number | null;
  b: number | null;
  /** B less A, with a 95% interval and a two-sided p-value. */
  difference: number | null;
  low: number | null;
  high: number | null;
  p: number | null;
  /** `unclear` where chance would explain it. */
  change: "better" | "worse" | "same" | "unclear" | null;
  /** Why there is no difference to give. */
  notComputed: string | null;
}

/** Something that can be read off each side of a case. */
export interface Figure extends Pick<Paired, "name" | "label" | "unit"> {
  lowerIsBetter?: boolean | undefined;
  /** It runs from 0 to 1, so where it takes only those two values it is a rate. */
  isFraction?: boolean;
  read(result: Result, given: { answerable: boolean }): number | boolean | null | undefined;
}

const SIGNIFICANCE = 0.05;
const RATE = { unit: "share", isFraction: true } as const;

export const RATES: Figure[] = [
  { ...RATE, name: "passRate", label: "Passed", read: ({ passed, error }) => (error ? null : passed) },
  { ...RATE, name: "wrongRate", label: "Wrong answers", lowerIsBetter: true, read: isWrong },
  { ...RATE, name: "refusalRate", label: "Refusals", lowerIsBetter: true, read: isRefused },
];

export const EXPENSES: Figure[] = [
  { name: "ms", label: "Mean latency", unit: "ms", lowerIsBetter: true, read: ({ ms }) => ms },
  { name: "cost", label: "Cost of a case", unit: "money", lowerIsBetter: true, read: ({ cost }) => cost },
];

type Pair = { a: Result; b: Result; answerable: boolean };

function whyNot(pairs: Pair[], name: string): string {
  const reasons = tally(
    pairs.flatMap(({ a, b }) => [a, b]).flatMap(({ notComputed }) => notComputed[name as MetricName] ?? []),
  );
  return [...reasons].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "no case has it on both sides";
}

export function differenceOf(pairs: Pair[], figure: Figure): Paired {
  const { name, label, unit, lowerIsBetter = false, isFraction, read } = figure;
  const values = pairs.flatMap((pair): [number, number][] => {
    const [a, b] = [read(pair.a, pair) ?? undefined, read(pair.b, pair) ?? undefined];
    return a === undefined || b === undefined ? [] : [[Number(a), Number(b)]];
  });
  const [rises, falls] = [values.filter(([a, b]) => b > a).length, values.filter(([a, b]) => b < a).length];
  const isRate = isFraction && values.flat().every((value) => value === 0 || value === 1);
  const test = isRate ? pairedProportions(values.map(([a, b]) => [a === 1, b === 1])) : pairedDifference(values);
  // The t-test has nothing to say where every case changed alike.
  const p = test?.p ?? signTest(rises, falls) ?? null;
  const bounded = (end: number | undefined): number | null =>
    end === undefined ? null : isFraction ? Math.max(-1, Math.min(1, end)) : end;
  const hasFallen = (test?.difference ?? 0) < 0;
  const direction = hasFallen === lowerIsBetter ? "better" : "worse";
  const change = p === null ? "same" : p < SIGNIFICANCE ? direction : "unclear";
  return {
    name,
    label,
    unit,
    n: values.length,
    a: mean(values.map(([a]) => a)) ?? null,
    b: mean(values.map(([, b]) => b)) ?? null,
    difference: test?.difference ?? null,
    low: bounded(test?.low),
    high: bounded(test?.high),
    p,
    change: test ? change : null,
    notComputed: test ? null : whyNot(pairs, name),
  };
}
