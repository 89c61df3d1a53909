import { plural } from "../../text/clean.ts";
import type { ChangedCase, Comparison, SideName } from "../runs/compare.ts";
import type { Paired } from "../runs/differences.ts";
import type { Result } from "../runs/run.ts";
import { differenceText, faultsOf, VERDICT_WORDS, valueText } from "./figures.ts";
import { atMost, type Block, type Outline, section } from "./outline.ts";
import { excerpt, replyText } from "./run-outline.ts";

const SMALLEST_P = 0.001;

export function comparisonOutline(comparison: Comparison, mostCases: number): Outline {
  const { a, b, paired, onlyInA, onlyInB, differences, changed, notes } = comparison;
  const having = (change: ChangedCase["change"]): Block[] => changed.filter((one) => one.change === change).map(entry);
  const [regressed, improved, reworded] = [having("regressed"), having("improved"), having("reworded")];
  const apart = onlyInA + onlyInB > 0 ? ` Left out: ${onlyInA} only in A, and ${onlyInB} only in B.` : "";
  const lines = [
    `A: ${sideText(a)}`,
    `B: ${sideText(b)}`,
    `Of ${plural(paired, "case")} in both, ${regressed.length} regressed and ${improved.length} improved.${apart}`,
    ...notes,
  ];
  return {
    title:
      a.run === b.run && a.variant !== b.variant
        ? `Run ${a.run}: ${a.variant} and ${b.variant}`
        : `Run ${a.run} and run ${b.run}`,
    blocks: [
      ...lines.map((text): Block => ({ kind: "text", text })),
      ...section("Paired differences", {
        kind: "table",
        header: ["", "n", "A", "B", "B − A", "95% interval", "p", "B is"],
        rows: differences.filter(({ notComputed }) => !notComputed).map(row),
      }),
      ...section("Not computed", {
        kind: "table",
        header: ["", "Why"],
        rows: differences.flatMap(({ label, notComputed }) => (notComputed ? [[label, notComputed]] : [])),
      }),
      ...section("Regressed", ...atMost(mostCases, regressed)),
      ...section("Improved", ...atMost(mostCases, improved)),
      ...section("Another reply, with the same result", ...atMost(mostCases, reworded)),
    ],
  };
}

function sideText({ run, name, suite, variant, description }: SideName): string {
  return `run ${run}${name ? ` (${name})` : ""} of ${suite}, variant ${variant}: ${description}.`;
}

function row(paired: Paired): string[] {
  const { label, n, a, b, difference, low, high, p, change } = paired;

  return [
    label,
    String(n),
    valueText(paired, a),
    valueText(paired, b),
    differenceText(paired, difference),
    low === null ? "" : `${differenceText(paired, low)} to ${differenceText(paired, high)}`,
    p === null ? "" : p < SMALLEST_P ? `< ${SMALLEST_P}` : p.toFixed(3),
    change === "same" ? "the same" : (change ?? ""),
  ];
}

function entry({ id, question, a, b }: ChangedCase): Block {
  const side = (name: string, result: Result): [string, string] => [
    `${name}, ${VERDICT_WORDS[result.verdict]}`,
    [replyText(result), result.verdict !== "refused" && faultsOf(result)].filter(Boolean).join(" "),
  ];
  return { kind: "entry", title: `${excerpt(question)} (${id})`, lines: [side("A", a), side("B", b)] };
}
