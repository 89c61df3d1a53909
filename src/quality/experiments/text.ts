import { variantText } from "../../answer/variants/variant.ts";
import { plural } from "../../text/clean.ts";
import { duration, money, whole } from "../../text/units.ts";
import { inline } from "../inline.ts";
import { type Experiment, nextStage } from "./experiment.ts";
import { MEASURE_NAMES, MEASURES, type MeasureName, signed } from "./measures.ts";
import { pText, type Recommendation } from "./recommend.ts";
import type { ArmReport, Report } from "./report.ts";

const LONGEST_REASON = 1_500;
const TESTS = { welch: "Welch", "two-proportion": "proportions" };
const NONE = "–";

const people = (count: number): string => plural(count, "person", "people");
const shown = (value: number | undefined, show: (value: number) => string): string =>
  value === undefined ? NONE : show(value);

/** Such as `running for 25% of people`. */
export function stateText(experiment: Experiment): string {
  const { state, percent, winner } = experiment;
  if (state === "running") {
    const next = nextStage(experiment);
    return `running for ${percent}% of people${next ? `, next ${next}%` : ""}`;
  }
  if (state === "shipped") return `shipped ${winner}`;
  return state === "reverted" ? `shipped ${winner}, then reverted` : `${state.replace("-", " ")} at ${percent}%`;
}

/** As Markdown. */
export function recommendationText(recommendation: Recommendation): string {
  const { action, reason } = recommendation;
  const advice = action === "ship" ? `Ship ${recommendation.variant}` : action === "keep" ? "Keep production" : "Wait";
  return `**${inline(advice)}.** ${inline(reason, LONGEST_REASON)}`;
}

/** For the digest, as Markdown. */
export function summaryText({ experiment, arms, recommendation }: Report): string {
  const measures = [
    ...new Set<MeasureName>([experiment.design.metric, "satisfaction", "groundedness", "latency", "cost"]),
  ];
  const line = (arm: ArmReport): string => {
    const figures = measures.flatMap((name) => {
      const [measured, { label, show }] = [arm.measures[name], MEASURES[name]];
      return measured ? `${label.toLowerCase()} ${show(measured.mean)}` : [];
    });
    return `- ${inline(arm.name)}: ${[people(arm.people), plural(arm.questions, "question"), ...figures].join(", ")}`;
  };
  return [
    `**Experiment ${inline(experiment.name)}** (${inline(stateText(experiment))})`,
    arms.map(line).join("\n"),
    recommendationText(recommendation),
  ].join("\n\n");
}

/** The whole report, as Markdown. */
export function reportText(report: Report): string {
  const { experiment, arms, guards, recommendation } = report;
  const guardLines = guards.map(({ state, summary }) => `- ${state}: ${inline(summary)}`);
  return [
    `**Experiment ${inline(experiment.name)}** (${inline(stateText(experiment))})`,
    experiment.design.hypothesis && inline(experiment.design.hypothesis),
    recommendationText(recommendation),
    arms.map(({ name, variant }) => `- ${inline(name)}: ${inline(variantText(variant))}`).join("\n"),
    totalsTable(arms),
    ...arms.slice(1).flatMap((arm) => comparisonText(arm, report)),
    methodText(report),
    guards.length > 0 && `**Guards**\n\n${guardLines.join("\n")}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => inline(cell)).join(" | ")} |`;
  return [line(header), `|${" --- |".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

function totalsTable(arms: ArmReport[]): string {
  return table(
    ["variant", "weight", "people", "questions", "👍", "👎", "judged", "median", "p95", "cost"],
    arms.map((arm) => [
      arm.name,
      String(arm.weight),
      ...[arm.people, arm.questions, arm.up, arm.down, arm.judged].map(whole),
      shown(arm.latencyP50, duration),
      shown(arm.latencyP95, duration),
      shown(arm.cost, money),
    ]),
  );
}

function comparisonText(arm: ArmReport, { arms: [control], look, experiment }: Report): string[] {
  if (!control || arm.questions + control.questions === 0) return [];
  const { metric } = experiment.design;
  const rows = MEASURE_NAMES.map((name) => {
    const { label, show } = MEASURES[name];
    const { difference, low, high, p, cohensD, test } = arm.measures[name]?.comparison ?? {};
    return [
      name === metric ? `${label} (decides)` : label,
      ...[control, arm].map(({ measures: { [name]: own } }) => (own ? `${show(own.mean)} (${own.people})` : NONE)),
      shown(difference, (change) => signed(name, change)),
      low === undefined || high === undefined
        ? NONE
        : `${signed(name, low).replace(" points", "")} to ${signed(name, high)}`,
      shown(cohensD, (d) => d.toFixed(2)),
      p === undefined || !test ? NONE : `${pText(p)}, ${TESTS[test]}`,
    ];
  });
  const interval = `${Number((look.confidence * 100).toFixed(1))}% interval`;
  return [table(["mean (people)", control.name, arm.name, "difference", interval, "d", "test"], rows)];
}

export function methodText({ look, arms, experiment }: Report): string {
  const { final, until, threshold, peoplePerVariant, stillNeeded } = look;
  const label = MEASURES[experiment.design.metric].label.toLowerCase();
  const ownChanges = arms.flatMap(({ name, ownChange }) => {
    if (ownChange?.p === undefined) return [];
    return `${inline(name)} ${ownChange.better} better and ${ownChange.worse} worse (${pText(ownChange.p)})`;
  });
  return [
    final
      ? `This is the final look, at the answers up to ${until.toISOString().slice(0, 10)}.`
      : "This is an early look.",
    `A difference counts when ${final ? "p" : "its sequential p"} is under ${Number(threshold.toPrecision(2))}.`,
    `Each variant needs ${people(peoplePerVariant)} with a value for ${label}:`,
    stillNeeded > 0 ? `${whole(stillNeeded)} more in all.` : "each has them.",
    ownChanges.length > 0 && `People against their own earlier answers, by the sign test: ${ownChanges.join("; ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
