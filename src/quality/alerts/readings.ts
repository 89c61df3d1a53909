import { OPERATOR } from "../../access/audience.ts";
import type { AlertRule, Metric } from "../../config/quality.ts";
import { ratio } from "../../evals/statistics/descriptive.ts";
import type { Queryable } from "../../store/database.ts";
import { duration, money, percent, whole } from "../../text/units.ts";
import { type Figures, figuresFor } from "../figures.ts";
import { before, DAY, HOUR, type Period } from "../time.ts";
import { driftBetween } from "./drift.ts";

interface Measure {
  value: number | undefined;
  /** How many questions, votes or judgements it rests on. A count needs no sample, and has none. */
  n?: number | undefined;
}

interface Gauge {
  label: string;
  show(value: number): string;
  measure(db: Queryable, period: Period, earlier: Period): Promise<Measure>;
  /** A total grows with its period, so its baseline is scaled to the window. */
  isTotal?: boolean;
}

function figure(label: string, show: Gauge["show"], read: (figures: Figures) => Measure): Gauge {
  return { label, show, measure: async (db, period) => read(await figuresFor(db, { ...period, viewer: OPERATOR })) };
}

const GAUGES: Record<Metric, Gauge> = {
  questions: { ...figure("The number of questions", whole, (f) => ({ value: f.questions })), isTotal: true },
  answered: figure("The share answered", percent, (f) => ({ value: ratio(f.answered, f.questions), n: f.questions })),
  refused: figure("The share refused", percent, (f) => ({ value: ratio(f.refused, f.questions), n: f.questions })),
  satisfaction: figure("Satisfaction", percent, (f) => ({ value: f.satisfaction?.rate, n: f.up + f.down })),
  groundedness: figure("Groundedness", percent, (f) => ({ value: f.groundedness?.rate, n: f.groundedness?.n ?? 0 })),
  "latency-p50": figure("Median latency", duration, (f) => ({ value: f.latencyP50, n: f.questions })),
  "latency-p95": figure("p95 latency", duration, (f) => ({ value: f.latencyP95, n: f.questions })),
  cost: { ...figure("Cost", money, (f) => ({ value: f.cost })), isTotal: true },
  "cost-per-question": figure("The cost of a question", money, (f) => ({ value: f.costPerQuestion, n: f.questions })),
  backlog: figure("The review backlog", whole, (f) => ({ value: f.backlog })),
  drift: { label: "Drift in what is asked", show: (value) => value.toFixed(2), measure: driftBetween },
};

export interface Reading extends Measure {
  rule: string;
  metric: Metric;
  severity: AlertRule["severity"];
  baseline: number | undefined;
  /** `unknown` with too little to go by. That neither raises an alert nor ends one. */
  state: "ok" | "breached" | "unknown";
  /** As a sentence. */
  summary: string;
}

/** So that a fall of exactly 5 points counts, whatever floating point makes of 0.85 − 0.8. */
const ROUNDING = 1e-9;

export async function readRule(db: Queryable, rule: AlertRule, now: Date): Promise<Reading> {
  const { name, metric, severity, windowHours, baselineDays, minSample, up, down } = rule;
  const { label, show, measure, isTotal } = GAUGES[metric];
  const daysBefore = ({ from }: Period): Period => ({ from: before(from, baselineDays * DAY), to: from });
  const window = { from: before(now, windowHours * HOUR), to: now };
  const usable = ({ value, n = minSample }: Measure): number | undefined => (n >= minSample ? value : undefined);

  const current = await measure(db, window, daysBefore(window));
  const earlier = (up ?? down) && usable(await measure(db, daysBefore(window), daysBefore(daysBefore(window))));
  const baseline = earlier === undefined ? undefined : earlier * (isTotal ? windowHours / (baselineDays * 24) : 1);
  const reading = { rule: name, metric, severity, ...current, baseline };
  const value = usable(current);
  if (value === undefined)
    return { ...reading, state: "unknown", summary: `${label} has too little data in the last ${span(windowHours)}.` };

  const stated = `${label} is ${show(value)} over the last ${span(windowHours)}${current.n ? ` (n = ${whole(current.n)})` : ""}`;
  const breached = isBreached(rule, value, baseline);
  if (breached === undefined) return { ...reading, state: "unknown", summary: `${stated}, with no baseline yet.` };
  const against =
    baseline === undefined
      ? `a limit of ${show(rule.above ?? rule.below ?? 0)}`
      : `${show(baseline)}${isTotal ? " for as long" : ""} in the ${span(baselineDays * 24)} before`;
  return { ...reading, state: breached ? "breached" : "ok", summary: `${stated}, against ${against}.` };
}

function isBreached(
  { above, below, up, down }: AlertRule,
  value: number,
  baseline: number | undefined,
): boolean | undefined {
  if (above !== undefined) return value > above;
  if (below !== undefined) return value < below;
  const change = up ?? down;
  if (!change || baseline === undefined || (change.relative && baseline === 0)) return undefined;
  const moved = up ? value - baseline : baseline - value;
  return moved > 0 && moved + ROUNDING >= change.by * (change.relative ? baseline : 1);
}

function span(hours: number): string {
  if (hours === 1) return "hour";
  return hours > 24 && hours % 24 === 0 ? `${hours / 24} days` : `${hours} hours`;
}
