import { plural } from "../../text/clean.ts";
import { duration, money } from "../../text/units.ts";
import { score, share } from "../reports/figures.ts";
import { NO_PRICES } from "../scoring/assertions.ts";
import { infoOf } from "../scoring/catalog.ts";
import type { Gates } from "../suites/suite.ts";
import { compare, type Side, sideOf } from "./compare.ts";
import type { GateResult, RunWithCases, VariantSummary } from "./run.ts";

export interface Baseline {
  run: Side["run"];
  /** By default each variant is held against the one of its name. */
  variant: string | undefined;
}

type Gate = Omit<GateResult, "variant">;

/** So that 9 of 10 meets 0.9, whatever floating point makes of a mean. */
const ROUNDING = 1e-9;
const CASES_NAMED = 5;

/** Every variant must pass every gate. A gate whose figure was not computed fails: it has shown nothing. */
export function checkGates(gates: Gates, run: RunWithCases, baseline: Baseline | undefined): GateResult[] {
  return run.summary.flatMap((summary) => {
    const { variant, verdicts } = summary;
    const results = [
      ...(verdicts.error > 0
        ? [{ gate: "errors", passed: false, detail: `${plural(verdicts.error, "case")} ended in an error.` }]
        : []),
      ...limits(gates, summary),
      ...(gates.noRegression ? [regression(gates.noRegression, { run, variant }, baseline)] : []),
    ];
    return results.map((result) => ({ ...result, variant }));
  });
}

interface Limit {
  gate: string;
  label: string;
  limit: number | undefined;
  value: number | null | undefined;
  show(value: number): string;
  isFloor?: boolean;
  whyNot?: string | undefined;
}

function limits(gates: Gates, summary: VariantSummary): Gate[] {
  const { passRate, wrongRate, refusalRate, p95Ms, cost, metrics } = summary;
  const undecided = summary.cases - summary.passed - summary.failed;
  const all: Limit[] = [
    {
      gate: "passRate",
      label:
        undecided > 0
          ? `The pass rate, without ${plural(undecided, "case")} that could not be decided,`
          : "The pass rate",
      limit: gates.passRate,
      value: passRate?.rate,
      show: share,
      isFloor: true,
    },
    {
      gate: "wrongRate",
      label: "The share of wrong answers",
      limit: gates.wrongRate,
      value: wrongRate?.rate,
      show: share,
    },
    {
      gate: "refusalRate",
      label: "The share of refusals",
      limit: gates.refusalRate,
      value: refusalRate?.rate,
      show: share,
    },
    { gate: "p95Ms", label: "p95 latency", limit: gates.p95Ms, value: p95Ms, show: duration },
    {
      gate: "cost",
      label: "The cost",
      limit: gates.cost,
      value: cost,
      show: money,
      whyNot: p95Ms === null ? undefined : NO_PRICES,
    },
    ...metrics.map(({ name, label, mean, notComputed }) => ({
      gate: name,
      label,
      limit: gates.metrics[name],
      value: mean,
      show: score,
      isFloor: !infoOf(name).lowerIsBetter,
      whyNot: notComputed[0]?.reason,
    })),
  ];
  return all.flatMap(({ gate, label, limit, value, show, isFloor, whyNot = "no case could show it" }) => {
    if (limit === undefined) return [];
    if (value === null || value === undefined)
      return { gate, passed: false, detail: `${label} was not computed: ${whyNot}.` };
    const passed = isFloor ? value >= limit - ROUNDING : value <= limit + ROUNDING;
    return {
      gate,
      passed,
      detail: `${label} is ${show(value)}, and must be at ${isFloor ? "least" : "most"} ${show(limit)}.`,
    };
  });
}

function regression(
  { cases, metrics }: NonNullable<Gates["noRegression"]>,
  side: Side,
  baseline: Baseline | undefined,
): Gate {
  const gate = "noRegression";
  if (!baseline)
    return { gate, passed: true, detail: "There is no earlier run. This is the one that later runs are held against." };
  const { paired, changed, differences, a } = compare(sideOf(baseline.run, baseline.variant, side.variant), side);
  const against = `run ${a.run}${baseline.run.variants.length > 1 ? ` (${a.variant})` : ""}`;
  if (paired === 0) return { gate, passed: false, detail: `There is no case in common with ${against}.` };

  const regressed = changed.filter(({ change }) => change === "regressed").map(({ id }) => id);
  const named =
    regressed.length > 0
      ? `: ${regressed.slice(0, CASES_NAMED).join(", ")}${regressed.length > CASES_NAMED ? ", …" : ""}`
      : "";
  const faults = metrics.flatMap((name) => {
    const found = differences.find((difference) => difference.name === name);
    if (!found?.change) return `${name} could not be compared.`;
    return found.change === "worse" ? `${found.label} went from ${score(found.a)} to ${score(found.b)}.` : [];
  });
  const counted = `${regressed.length} of ${plural(paired, "case")} regressed since ${against}${cases > 0 ? `, and ${cases} may` : ""}${named}.`;
  return { gate, passed: regressed.length <= cases && faults.length === 0, detail: [counted, ...faults].join(" ") };
}
