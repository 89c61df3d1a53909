import { plural } from "../../text/clean.ts";
import { FEWEST_PEOPLE } from "./compare.ts";
import { MEASURES, type MeasureName, signed } from "./measures.ts";
import type { ArmReport, Report } from "./report.ts";

/** What was found of one variant. */
export interface Finding {
  variant: string;
  kind: "better" | "cheaper" | "too-dear" | "worse" | "guard" | "no-difference" | "too-few" | "open";
  /** As a sentence or two. */
  reason: string;
}

/** `keep` is to keep production as it is. */
export type Recommendation = ({ action: "ship"; variant: string } | { action: "keep" | "wait" }) & {
  findings: Finding[];
  reason: string;
};

type Evidence = Omit<Report, "recommendation">;

/** A variant that is only as good must save this share of the cost to be worth a change. */
const LEAST_SAVING = 0.1;
const SURE_SAVING_P = 0.001;

export function recommend(evidence: Evidence): Recommendation {
  const { experiment, arms } = evidence;
  const { metric } = experiment.design;
  const merit = ({ measures }: ArmReport): number => (measures[metric]?.mean ?? 0) * MEASURES[metric].better;
  const bestFirst = arms.slice(1).toSorted((a, b) => merit(b) - merit(a));
  const findings = bestFirst.map((arm) => findingOf(arm, evidence));
  const reason = findings.map((finding) => finding.reason).join(" ");

  if (experiment.reason) return { action: "keep", findings, reason: `It was rolled back. ${experiment.reason}` };
  const winner = findings.find(({ kind }) => kind === "better") ?? findings.find(({ kind }) => kind === "cheaper");
  if (winner) return { action: "ship", variant: winner.variant, findings, reason: winner.reason };
  if (!findings.some(({ kind }) => kind === "open")) return { action: "keep", findings, reason };
  if (experiment.endedAt) return { action: "keep", findings, reason: `${reason} It ended before its final look.` };
  return { action: "wait", findings, reason: `${reason} ${whatIsAwaited(evidence)}` };
}

function findingOf(arm: ArmReport, evidence: Evidence): Finding {
  const { look, guards, experiment } = evidence;
  const { metric, effect } = experiment.design;
  const { name, measures } = arm;
  const found = (kind: Finding["kind"], reason: string): Finding => ({ variant: name, kind, reason });
  const breach = guards.find(({ variant, state }) => variant === name && state === "breached");
  if (breach) return found("guard", `Variant ${name} breaches a guard. ${breach.summary}`);

  const label = MEASURES[metric].label.toLowerCase();
  const comparison = measures[metric]?.comparison;
  const fewest = Math.min(...[arm, evidence.arms[0]].map((each) => each?.measures[metric]?.people ?? 0));
  if (!comparison || fewest < FEWEST_PEOPLE) {
    return found(look.final ? "too-few" : "open", `Too few people to compare variant ${name} on ${label}.`);
  }
  const { difference, low, high, cohensD } = comparison;
  const p = look.final ? comparison.p : comparison.sequentialP;
  const size = `${label}, ${signed(metric, difference)}${p === undefined ? "" : `, ${look.final ? "" : "sequential "}${pText(p)}`}`;
  const cost = costOf(arm, evidence);
  if (p !== undefined && p < look.threshold) {
    if (difference * MEASURES[metric].better < 0) return found("worse", `Variant ${name} is worse (${size}).`);
    if (cost.tooDear)
      return found("too-dear", `Variant ${name} is better (${size}), but ${cost.text}, which is over costLimit.`);
    return found("better", `Variant ${name} is better (${size}), and ${cost.text}.`);
  }
  if (!look.final) return found("open", `Variant ${name} is not clearly different yet (${size}).`);

  // As good means that even the interval's bad end is short of the smallest difference worth finding.
  const worstLoss = MEASURES[metric].better === 1 ? -(low ?? Number.NaN) : (high ?? Number.NaN);
  const isAsGood = cohensD ? worstLoss < effect * (difference / cohensD) : difference === 0 && look.stillNeeded === 0;
  if (isAsGood && cost.saves) return found("cheaper", `Variant ${name} is as good (${size}), and ${cost.text}.`);
  const short = look.stillNeeded > 0 ? ` Time ran out ${plural(look.stillNeeded, "person", "people")} short.` : "";
  return found("no-difference", `Variant ${name} made no clear difference (${size}), and ${cost.text}.${short}`);
}

/** In money where both have prices, and else in tokens. */
function costOf(arm: ArmReport, { arms, experiment }: Evidence): { text: string; tooDear: boolean; saves: boolean } {
  const { costLimit } = experiment.design;
  const unit: MeasureName = arm.measures.cost?.comparison ? "cost" : "tokens";
  const base = arms[0]?.measures[unit]?.mean ?? 0;
  const { difference = 0, p = 1 } = arm.measures[unit]?.comparison ?? {};
  const share = base > 0 ? ` (${difference < 0 ? "−" : "+"}${Math.round((Math.abs(difference) / base) * 100)}%)` : "";
  const change = `${MEASURES[unit].showChange(Math.abs(difference))} ${unit === "tokens" ? "tokens " : ""}${difference < 0 ? "less" : "more"}`;
  const unpriced = unit === "tokens" ? ", as far as can be told without prices" : "";
  // A limit in money says nothing about tokens, and one model's tokens nothing about another's price.
  const limit = costLimit.relative ? costLimit.by * base : unit === "cost" ? costLimit.by : Number.POSITIVE_INFINITY;
  const isComparable = unit === "cost" || arm.variant.provider === undefined;
  return {
    text: `a question costs ${difference === 0 ? "the same" : change + share}${unpriced}`,
    tooDear: difference > limit,
    saves: isComparable && -difference >= LEAST_SAVING * base && p < SURE_SAVING_P,
  };
}

function whatIsAwaited({ look: { stillNeeded, earliest, latest } }: Evidence): string {
  const day = (time: Date): string => time.toISOString().slice(0, 10);
  if (stillNeeded === 0) return `The sample is complete, and the final look is on ${day(earliest)}.`;
  return `It needs ${plural(stillNeeded, "more person", "more people")}, and is decided by ${day(latest)} in any case.`;
}

export function pText(p: number): string {
  return p < 0.0001 ? "p < 0.0001" : `p = ${p.toPrecision(2)}`;
}
