// Guards are read every few minutes, and an ordinary test that is repeated so often will pass by chance.
import { mean } from "../../evals/statistics/descriptive.ts";
import { meanInterval } from "../../evals/statistics/interval.ts";
import { sequentialP } from "../../evals/statistics/sequential.ts";
import { plural } from "../../text/clean.ts";
import { before, HOUR } from "../time.ts";
import { FEWEST_PEOPLE, personValues } from "./compare.ts";
import type { Design, Guard } from "./design.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import type { Observation } from "./observations.ts";

/** The chance of a needless roll-back, which the guards and the variants share. */
const ROLL_BACK_ALPHA = 0.05;
const LIMIT_CONFIDENCE = 0.99;

/** `unknown` with too little to go by. */
type State = "ok" | "breached" | "unknown";

export interface GuardReading {
  variant: string;
  metric: MeasureName;
  state: State;
  /** Whether the variant is on the bad side of the control, by however little. */
  behind: boolean;
  /** As a sentence. */
  summary: string;
}

/** Each guard for each variant but the control. */
export function readGuards({ arms, guards }: Design, observations: Observation[], now: Date): GuardReading[] {
  const alpha = ROLL_BACK_ALPHA / (guards.length * (arms.length - 1));
  return guards.flatMap((guard) => {
    const [from, to] = [before(now, guard.windowHours * HOUR).getTime(), now.getTime()];
    const recent = observations.filter(({ at }) => at.getTime() >= from && at.getTime() <= to);
    const [control = [], ...others] = arms.map(({ name }) => recent.filter(({ arm }) => arm === name));
    return arms.slice(1).map(({ name }, i) => readGuard(guard, name, control, others[i] ?? [], alpha));
  });
}

function readGuard(
  guard: Guard,
  variant: string,
  control: Observation[],
  own: Observation[],
  alpha: number,
): GuardReading {
  const { metric, minSample } = guard;
  const { label, show, better } = MEASURES[metric];
  const [theirs, ours] = [personValues(control, metric), personValues(own, metric)];
  const [baseline, value] = [mean(theirs), mean(ours)];
  const answers = own.map((observation) => observation[metric]).filter((figure) => figure !== null);
  if (value === undefined || answers.length < minSample) {
    return { variant, metric, state: "unknown", behind: false, summary: `${label} under ${variant}: too little data.` };
  }
  const sample = `${plural(answers.length, "answer")} to ${plural(ours.length, "person", "people")}`;
  const against = baseline === undefined ? "" : `, against ${show(baseline)} under the control`;
  const limit = guard.above ?? guard.below;
  return {
    variant,
    metric,
    state:
      limit === undefined ? againstControl(guard, theirs, ours, alpha) : againstLimit(guard, baseline, value, answers),
    behind: baseline !== undefined && (value - baseline) * better < 0,
    summary: `${label} under ${variant}: ${show(value)} (${sample})${against}.${limit === undefined ? "" : ` The limit is ${show(limit)}.`}`,
  };
}

/**
 * A limit is on the variant's traffic, so it needs no control, and its answers must be past it by more than chance. What
 * the control suffers too, such as a provider's outage, is not the variant's doing.
 */
function againstLimit(guard: Guard, baseline: number | undefined, value: number, answers: number[]): State {
  const { metric, above, below } = guard;
  const isPast = (figure: number): boolean => figure > (above ?? figure) || figure < (below ?? figure);
  if (!isPast(value) || (baseline !== undefined && isPast(baseline))) return "ok";
  const { isShare } = MEASURES[metric];
  const { low = value, high = value } = meanInterval(answers, { isShare, confidence: LIMIT_CONFIDENCE });
  return isPast(low) && isPast(high) ? "breached" : "ok";
}

/** Small groups differ widely by chance, so a gap must be both large and sure. */
function againstControl({ up, down }: Guard, theirs: number[], ours: number[], alpha: number): State {
  const [change, baseline, value] = [up ?? down, mean(theirs), mean(ours)];
  if (!change || baseline === undefined || value === undefined) return "unknown";
  const moved = up ? value - baseline : baseline - value;
  if (moved <= 0 || moved < change.by * (change.relative ? baseline : 1)) return "ok";
  if (Math.min(theirs.length, ours.length) < FEWEST_PEOPLE) return "unknown";
  return (sequentialP(theirs, ours) ?? 1) < alpha ? "breached" : "ok";
}
