import { duration, money, whole } from "../../text/units.ts";

export const MEASURE_NAMES = [
  "satisfaction",
  "groundedness",
  "score",
  "answered",
  "failures",
  "latency",
  "cost",
  "tokens",
] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

export interface Measure {
  label: string;
  /** 1 where more is better, and -1 where less is. */
  better: 1 | -1;
  isShare: boolean;
  show(value: number): string;
  /** The size of a difference between two values. */
  showChange(change: number): string;
}

const share = (label: string, better: Measure["better"]): Measure => ({
  label,
  better,
  isShare: true,
  show: (value) => `${(value * 100).toFixed(1)}%`,
  showChange: (change) => `${(change * 100).toFixed(1)} points`,
});
const amount = (label: string, better: Measure["better"], show: Measure["show"]): Measure => ({
  label,
  better,
  isShare: false,
  show,
  showChange: show,
});

export const MEASURES: Record<MeasureName, Measure> = {
  satisfaction: share("Votes in favour", 1),
  groundedness: share("Grounded", 1),
  score: amount("Judged score", 1, (value) => value.toFixed(3)),
  answered: share("Answered", 1),
  failures: share("Model failures", -1),
  latency: amount("Time to answer", -1, duration),
  cost: amount("Cost a question", -1, money),
  tokens: amount("Tokens a question", -1, whole),
};

/** Such as `+4.0 points` or `−120 ms`. */
export function signed(measure: MeasureName, change: number): string {
  return `${change < 0 ? "−" : "+"}${MEASURES[measure].showChange(Math.abs(change))}`;
}
