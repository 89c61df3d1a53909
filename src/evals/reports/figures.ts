// Figures and verdicts as every report words them.
import { duration, money } from "../../text/units.ts";
import type { Paired } from "../runs/differences.ts";
import type { Check, MetricSummary, Result, Verdict } from "../runs/run.ts";
import type { Proportion } from "../statistics/proportion.ts";

export const NOT_COMPUTED = "not computed";

type Maybe = number | null | undefined;

const orNot = (show: (value: number) => string) => (value: Maybe) =>
  value === null || value === undefined ? NOT_COMPUTED : show(value);

export const score = orNot((value) => value.toFixed(Math.abs(value) < 10 ? 3 : 1));
/** With a decimal, since a gate may turn on it. */
export const share = orNot((value) => `${Number((value * 100).toFixed(1))}%`);
export const time = orNot(duration);
export const amount = orNot(money);

export const VERDICT_WORDS: Record<Verdict, string> = {
  correct: "correct",
  wrong: "wrong",
  unchecked: "answered, not checked",
  refused: "refused",
  rightlyRefused: "rightly refused",
  error: "error",
};

/** Such as `9 of 10 (90%)`. */
export function counted(rate: Proportion | null): string {
  return rate ? `${Math.round(rate.rate * rate.n)} of ${rate.n} (${share(rate.rate)})` : NOT_COMPUTED;
}

export function metricText({ mean, low, high, n, notComputed }: MetricSummary): string {
  if (mean === null) return [NOT_COMPUTED, notComputed[0]?.reason].filter(Boolean).join(": ");
  return `${score(mean)} (${low === null ? "" : `${score(low)} to ${score(high)}, `}n = ${n})`;
}

export const checkText = ({ label, detail }: Check): string => (detail ? `${label} (${detail})` : label);

/** Why a result did not pass. Empty for one that did. */
export function faultsOf({ error, checks }: Result): string {
  const listed = (lead: string, passed: boolean | null): string | false => {
    const found = checks.filter((check) => check.passed === passed);
    return found.length > 0 && `${lead}: ${found.map(checkText).join("; ")}.`;
  };
  return [error, listed("Failed", false), listed("Not computed", null)].filter(Boolean).join(" ");
}

const UNITS: Record<Paired["unit"], (value: Maybe) => string> = { share, score, ms: time, money: amount };

export const valueText = ({ unit }: Pick<Paired, "unit">, value: Maybe): string => UNITS[unit](value);

/** With its sign. A difference of shares is in points. */
export function differenceText({ unit }: Pick<Paired, "unit">, value: Maybe): string {
  if (value === null || value === undefined) return NOT_COMPUTED;
  const size = UNITS[unit](Math.abs(value)).replace("%", " pt");
  return /[1-9]/.test(size) ? `${value < 0 ? "−" : "+"}${size}` : size;
}
