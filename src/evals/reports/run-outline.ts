import { oneLine, plural, truncate } from "../../text/clean.ts";
import { whole } from "../../text/units.ts";
import {
  type Classifier,
  type Result,
  type Run,
  type RunCase,
  type RunWithCases,
  resultsOf,
  type VariantSummary,
  VERDICTS,
  type Verdict,
} from "../runs/run.ts";
import { NO_PRICES } from "../scoring/assertions.ts";
import { amount, counted, faultsOf, metricText, NOT_COMPUTED, score, share, time, VERDICT_WORDS } from "./figures.ts";
import { atMost, type Block, type Outline, section } from "./outline.ts";

const LONGEST_TEXT = 400;
/** More variants than this side by side don't fit a page, so they get a table of their own. */
const ABREAST = 3;
// Okabe and Ito's palette, which people with colour blindness can tell apart.
const COLORS: Record<Verdict, string> = {
  correct: "#009e73",
  wrong: "#d55e00",
  unchecked: "#999999",
  refused: "#f0c442",
  rightlyRefused: "#56b4e9",
  error: "#000000",
};

export const excerpt = (text: string): string => truncate(oneLine(text), LONGEST_TEXT);

export function runOutline(run: RunWithCases, mostCases: number): Outline {
  const { summary, variants } = run;
  const named = (variant: string): string[] => (variants.length > 1 ? [variant] : []);
  const variantColumn = named("Variant");
  const failing = (wanted: (result: Result) => boolean): Block[] =>
    atMost(
      mostCases,
      variants.flatMap(({ name }) =>
        resultsOf(run.cases, name)
          .filter(({ result }) => result.passed !== true && wanted(result))
          .map(({ given, result }) => entry(given, result, named(name))),
      ),
    );
  const classified = (name: string, of: (summary: VariantSummary) => Classifier | null): Block[] =>
    summary.flatMap((one) => classifier([name, ...named(one.variant)].join(": "), of(one)));

  return {
    title: `Run ${run.id}${run.name ? ` (${run.name})` : ""}: ${run.suite}`,
    blocks: [
      {
        kind: "text",
        text: stateText(run),
        tone: run.state === "passed" ? "good" : run.state === "running" ? undefined : "bad",
      },
      { kind: "text", text: aboutText(run) },
      ...variants.map(({ name, description }): Block => ({ kind: "text", text: `Variant ${name}: ${description}.` })),
      ...section("Gates", {
        kind: "table",
        header: ["Result", ...variantColumn, "Gate"],
        rows: run.gates.map(({ passed, variant, detail }) => [passed ? "passed" : "FAILED", ...named(variant), detail]),
      }),
      ...section("Outcomes", bars(summary), ...abreast(summary, outcomeRows)),
      ...section(
        "Metrics, with 95% intervals",
        ...abreast(summary, ({ metrics }) => metrics.map((metric) => [metric.label, metricText(metric)])),
      ),
      ...section("By tag", {
        kind: "table",
        header: ["Tag", ...variantColumn, "Passed", "Wrong answers", "Refusals"],
        rows: summary
          .flatMap(({ variant, tags }) => tags.map((tag) => ({ variant, ...tag })))
          .sort((a, b) => a.tag.localeCompare(b.tag))
          .map(({ tag, variant, passRate, wrongRate, refusalRate }) => [
            tag,
            ...named(variant),
            ...[passRate, wrongRate, refusalRate].map(counted),
          ]),
      }),
      ...classified("Refusing", ({ refusing }) => refusing),
      ...classified("Routing", ({ routing }) => routing),
      ...section("Wrong answers", ...failing(({ verdict }) => verdict === "wrong")),
      ...section("Refusals where an answer was due", ...failing(({ verdict }) => verdict === "refused")),
      ...section("Errors", ...failing(({ verdict }) => verdict === "error")),
      ...section(
        "Other cases that did not pass",
        ...failing(({ verdict }) => !["wrong", "refused", "error"].includes(verdict)),
      ),
    ],
  };
}

export function stateText({ state, gates, done, total }: Run): string {
  if (state === "running") return `Running: ${done} of ${plural(total, "case")} done.`;
  if (state === "interrupted")
    return `Interrupted after ${done} of ${plural(total, "case")}. Run the suite with --resume to go on.`;
  if (gates.length === 0) return "Finished. The suite sets no gates.";
  const failed = gates.filter(({ passed }) => !passed).length;
  return failed > 0
    ? `Failed ${failed} of ${plural(gates.length, "gate")}.`
    : `Passed ${plural(gates.length, "gate")}.`;
}

export const startedText = ({ startedAt }: Run): string =>
  `${startedAt.toISOString().slice(0, 16).replace("T", " ")} UTC`;

function aboutText(run: Run): string {
  const { total, audience, judge, approvedAnswers } = run;
  return `${plural(total, "case")}, started ${startedText(run)}. Audience: ${audience}. Judge: ${judge}. Approved answers: ${approvedAnswers ? "served" : "not served"}.`;
}

function bars(summary: VariantSummary[]): Block {
  const verdicts = VERDICTS.filter((verdict) => summary.some((one) => one.verdicts[verdict] > 0));
  return {
    kind: "bars",
    legend: verdicts.map((verdict) => ({ label: VERDICT_WORDS[verdict], color: COLORS[verdict] })),
    bars: summary.map((one) => ({ label: one.variant, counts: verdicts.map((verdict) => one.verdicts[verdict]) })),
  };
}

function outcomeRows(summary: VariantSummary): [string, string][] {
  const { passRate, verdicts, cases, passed, failed } = summary;
  return [
    ["Passed", counted(passRate)],
    ["95% interval", passRate ? `${share(passRate.low)} to ${share(passRate.high)}` : NOT_COMPUTED],
    ["Wrong answers", counted(summary.wrongRate)],
    ["Refusals where an answer was due", counted(summary.refusalRate)],
    ["Rightly refused", whole(verdicts.rightlyRefused)],
    ["Answered, not checked", whole(verdicts.unchecked)],
    ["With a check that was not computed", whole(cases - passed - failed)],
    ["Errors", whole(verdicts.error)],
    ["Median latency", time(summary.p50Ms)],
    ["p95 latency", time(summary.p95Ms)],
    [
      "Cost of the answers",
      amount(summary.cost) + (summary.cost === null && summary.tokens > 0 ? `: ${NO_PRICES}` : ""),
    ],
    ["Tokens to answer, and to judge", `${whole(summary.tokens)} and ${whole(summary.judgeTokens)}`],
  ];
}

/** A column for each variant. */
function abreast(summary: VariantSummary[], rowsOf: (summary: VariantSummary) => string[][]): Block[] {
  if (summary.length === 0) return [];
  const columns = summary.slice(0, ABREAST).map(rowsOf);
  const rows = (columns[0] ?? []).map(([label = ""], r) => [label, ...columns.map((column) => column[r]?.[1] ?? "")]);
  const header = ["", ...summary.slice(0, ABREAST).map(({ variant }) => variant)];
  return [{ kind: "table", header, rows }, ...abreast(summary.slice(ABREAST), rowsOf)];
}

function classifier(heading: string, given: Classifier | null): Block[] {
  if (!given || given.labels.length === 0) return [];
  const { labels, matrix, classes, auc } = given;
  const rows = classes.map(({ label, precision, recall, f1 }, r) => [
    label,
    ...(matrix[r] ?? []).map(whole),
    ...[precision, recall, f1].map(score),
  ]);
  return section(
    heading,
    {
      kind: "table",
      header: ["Expected", ...labels.map((label) => `got ${label}`), "Precision", "Recall", "F1"],
      rows,
    },
    { kind: "text", text: auc === null ? `AUC: ${NOT_COMPUTED}: it takes cases of both kinds.` : `AUC: ${score(auc)}` },
  );
}

export const replyText = ({ reply, error }: Result): string =>
  reply ? excerpt(reply.text) : error ? "" : "(Not shown: a document that it drew on is gone or closed to you.)";

function entry({ id, question, reference }: RunCase, result: Result, variant: string[]): Block {
  const lines: [string, string][] = [
    ["Reply", replyText(result)],
    ["Reference", excerpt(reference ?? "")],
    ["Checks", faultsOf(result)],
    ["Judge", excerpt(result.reply?.remarks.join(" ") ?? "")],
  ];
  return {
    kind: "entry",
    title: `${excerpt(question)} (${[id, ...variant].join(", ")})`,
    lines: lines.filter(([, text]) => text),
  };
}
