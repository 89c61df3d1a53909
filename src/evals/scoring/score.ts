import type { Found } from "../../answer/findings.ts";
import { statusOf } from "../../answer/outcome.ts";
import { ModelError } from "../../models/language/language-model.ts";
import type { Check, Result, Verdict } from "../runs/run.ts";
import { ratio, sum } from "../statistics/descriptive.ts";
import { type Assertion, NEEDS_AN_ANSWER } from "../suites/assertion.ts";
import { assertionText, costOfAttempt, tryAssertion } from "./assertions.ts";
import { citedDocuments, isAnswered, retrievedDocuments } from "./attempt.ts";
import { type Measured, type MetricName, notComputed } from "./catalog.ts";
import { JUDGED } from "./judged.ts";
import { MEASURED } from "./measured.ts";
import { saysReference } from "./says-reference.ts";
import type { Scoring } from "./scorer.ts";

const SCORERS = [...MEASURED, ...JUDGED];
const UNUSABLE = "the judge's reply could not be used";

/** The checks that can show an answer to be right. */
const CONFIRMING = new Set(["reference", "contains", "regex", "rubric"]);
/** Those that can show it to be wrong. To fail another is to be slow, dear, long or badly cited. */
const REFUTING = new Set([...CONFIRMING, "notContains", "refuses"]);

/** Holds one attempt against its case. Throws if the judge can't be reached, so that the case can be tried again. */
export async function score(
  parts: Omit<Scoring, "remark">,
  metrics: MetricName[],
): Promise<Omit<Result, "judgeTokens">> {
  const remarks: string[] = [];
  const scoring = { ...parts, remark: (text: string) => void remarks.push(text) };
  const { attempt } = scoring;
  const measured = await measure(scoring, metrics);
  const checks = await check(scoring, measured);
  const entries = Object.entries(measured).filter(([name]) => metrics.includes(name as MetricName));
  const failed = checks.some(({ passed }) => passed === false);
  return {
    verdict: verdictOf(scoring, checks),
    passed: failed ? false : checks.every(({ passed }) => passed) || null,
    status: statusOf(attempt.outcome),
    route: attempt.findings.route ?? "none",
    ms: attempt.ms,
    cost: costOfAttempt(attempt),
    tokens: attempt.usage.inputTokens + attempt.usage.outputTokens,
    checks,
    scores: Object.fromEntries(entries.filter(([, value]) => typeof value === "number")),
    notComputed: Object.fromEntries(entries.filter(([, value]) => typeof value === "string")),
    leaning: attempt.findings.found && leaningOf(attempt.findings.found),
    reply: { text: attempt.text, cited: citedDocuments(attempt), retrieved: retrievedDocuments(attempt), remarks },
  };
}

async function measure(scoring: Scoring, wanted: MetricName[]): Promise<Measured> {
  const measured: Measured = {};
  for (const { metrics, measure } of SCORERS.filter(({ metrics }) => metrics.some((name) => wanted.includes(name)))) {
    const scores = await unlessUnusable(async () => measure(scoring), UNUSABLE);
    Object.assign(measured, typeof scores === "string" ? notComputed(metrics, scores) : scores);
  }
  return measured;
}

async function unlessUnusable<Value>(judging: () => Promise<Value>, instead: Value): Promise<Value> {
  try {
    return await judging();
  } catch (error) {
    if (error instanceof ModelError && error.fault !== "unavailable" && error.fault !== "rejected") return instead;
    throw error;
  }
}

async function check(scoring: Scoring, { correctness }: Measured): Promise<Check[]> {
  const { given, attempt } = scoring;
  const wasRefused = given.answerable && !isAnswered(attempt);
  const assertions: Assertion[] = [
    { type: "refuses", value: !given.answerable },
    ...given.assertions.filter(({ type }) => !(wasRefused && NEEDS_AN_ANSWER.has(type))),
  ];
  const checks: Check[] = [];
  for (const assertion of assertions) {
    const finding = await unlessUnusable(() => tryAssertion(assertion, scoring), { passed: null, detail: UNUSABLE });
    checks.push({ type: assertion.type, label: assertionText(assertion), ...finding });
  }
  if (!given.reference || !given.answerable || wasRefused) return checks;

  const reference = { type: "reference", label: "must agree with the reference" };
  if (typeof correctness === "number")
    return [...checks, { ...reference, passed: correctness === 1, detail: "by the judge" }];
  if (correctness === UNUSABLE) return [...checks, { ...reference, passed: null, detail: UNUSABLE }];
  // What the case's author says must be in the answer is better than a guess at it.
  if (checks.some(({ type, passed }) => CONFIRMING.has(type) && passed !== null)) return checks;
  const passed = saysReference(attempt.text, given.reference, given.question) ?? null;
  return [
    ...checks,
    { ...reference, passed, detail: passed === null ? "only a judging model can tell" : "by its words and figures" },
  ];
}

function verdictOf({ given, attempt }: Scoring, checks: Check[]): Verdict {
  if (!isAnswered(attempt)) return given.answerable ? "refused" : "rightlyRefused";
  if (checks.some(({ type, passed }) => REFUTING.has(type) && passed === false)) return "wrong";
  return checks.some(({ type, passed }) => CONFIRMING.has(type) && passed) ? "correct" : "unchecked";
}

/** Towards refusing as the best passage is weak, and towards a table as the first passages are rows. */
function leaningOf(found: Found[]): Result["leaning"] {
  const strengths = found.map(({ relevance, coverage = 0 }) =>
    relevance === undefined ? coverage : 1 / (1 + Math.exp(-relevance)),
  );
  const weights = found.map((_, i) => 1 / (i + 1));
  return {
    refusal: 1 - Math.max(0, ...strengths),
    table: ratio(sum(weights.filter((_, i) => found[i]?.inTable)), sum(weights)) ?? 0,
  };
}
