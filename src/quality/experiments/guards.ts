import { mean } from "../../evals/statistics/descriptive.ts";
import { plural } from "../../text/clean.ts";
import { before, HOUR } from "../time.ts";
import { compare, personValues } from "./compare.ts";
import type { Design, Guard } from "./design.ts";
import { EARLY_ALPHA } from "./looks.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import type { Observation } from "./observations.ts";

export interface GuardReading {
  variant: string;
  metric: MeasureName;
  /** `unknown` with too little to go by. */
  state: "ok" | "breached" | "unknown";
  /** Whether the variant is on the bad side of the control, by however little. */
  behind: boolean;
  /** As a sentence. */
  summary: string;
}

/** Each guard for each variant but the control. */
export function readGuards({ arms, guards }: Design, observations: Observation[], now: Date): GuardReading[] {
  return guards.flatMap((guard) => {
    const [from, to] = [before(now, guard.windowHours * HOUR).getTime(), now.getTime()];
    const recent = observations.filter(({ at }) => at.getTime() >= from && at.getTime() <= to);
    const [control = [], ...others] = arms.map(({ name }) => recent.filter(({ arm }) => arm === name));
    return arms.slice(1).map(({ name }, i) => readGuard(guard, name, control, others[i] ?? []));
  });
}

function readGuard(guard: Guard, variant: string, control: Observation[], own: Observation[]): GuardReading {
  const { metric, minSample } = guard;
  const { label, show, better } = MEASURES[metric];
  const [theirs, ours] = [personValues(control, metric), personValues(own, metric)];
  const [baseline, value] = [mean(theirs), mean(ours)];
  const answers = own.filter((observation) => observation[metric] !== null).length;
  if (value === undefined || answers < minSample) {
    return { variant, metric, state: "unknown", behind: false, summary: `${label} under ${variant}: too little data.` };
  }
  const sample = `${plural(answers, "answer")} to ${plural(ours.length, "person", "people")}`;
  const against = baseline === undefined ? "" : `, against ${show(baseline)} under the control`;
  const limit = guard.above ?? guard.below;
  return {
    variant,
    metric,
    state: limit === undefined ? againstControl(guard, theirs, ours) : againstLimit(guard, baseline, value),
    behind: baseline !== undefined && (value - baseline) * better < 0,
    summary: `${label} under ${variant}: ${show(value)} (${sample})${against}.${limit === undefined ? "" : ` The limit is ${show(limit)}.`}`,
  };
}

/** What the control suffers too, such as a provider's outage, is not the variant's doing. */
function againstLimit({ above, below }: Guard, baseline: number | undefined, value: number): GuardReading["state"] {
  const isPast = (figure: number): boolean => figure > (above ?? figure) || figure < (below ?? figure);
  return isPast(value) && !(baseline !== undefined && isPast(baseline)) ? "breached" : "ok";
}

/** Guards are read every few minutes, and small groups differ widely by chance. So a gap must be both large and sure. */
function againstControl({ up, down }: Guard, theirs: number[], ours: number[]): GuardReading["state"] {
  const [change, comparison] = [up ?? down, compare(theirs, ours)];
  if (!change || !comparison) return "unknown";
  const moved = up ? comparison.difference : -comparison.difference;
  if (moved <= 0 || moved < change.by * (change.relative ? (mean(theirs) ?? 0) : 1)) return "ok";
  if (comparison.p === undefined) return "unknown";
  return comparison.p < EARLY_ALPHA ? "breached" : "ok";
}
