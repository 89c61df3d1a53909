import { auc, classificationReport } from "../metrics/classification.ts";
import { infoOf, labelOf, type MetricName } from "../scoring/catalog.ts";
import { mean, percentile, sum, tally } from "../statistics/descriptive.ts";
import { meanInterval } from "../statistics/interval.ts";
import { proportion } from "../statistics/proportion.ts";
import {
  type Classifier,
  type MetricSummary,
  type Outcomes,
  type Result,
  type RunCase,
  type RunSetting,
  resultsOf,
  type VariantSummary,
  VERDICTS,
  type Verdict,
} from "./run.ts";

type Scored = ReturnType<typeof resultsOf>[number];

export function summarise({ variants, metrics, k }: RunSetting, cases: RunCase[]): VariantSummary[] {
  return variants.map(({ name }) => {
    const scored = resultsOf(cases, name);
    const replied = scored.filter(({ result }) => result.verdict !== "error");
    const results = replied.map(({ result }) => result);
    const times = results.flatMap(({ ms }) => ms ?? []);
    const costs = results.flatMap(({ cost }) => cost ?? []);
    const tags = [...new Set(cases.flatMap(({ tags }) => tags))].sort();
    return {
      variant: name,
      ...outcomesOf(scored),
      p50Ms: percentile(times, 50) ?? null,
      p95Ms: percentile(times, 95) ?? null,
      cost: costs.length > 0 && costs.length === results.length ? sum(costs) : null,
      tokens: sum(results.map(({ tokens }) => tokens)),
      judgeTokens: sum(results.map(({ judgeTokens }) => judgeTokens)),
      metrics: metrics.map((metric) =>
        metricOf(
          metric,
          k,
          scored.map(({ result }) => result),
        ),
      ),
      refusing: refusing(replied),
      routing: routing(replied),
      tags: tags.map((tag) => ({ tag, ...outcomesOf(scored.filter(({ given }) => given.tags.includes(tag))) })),
    };
  });
}

/** An answer that nothing could check might be wrong, so it is on neither side. */
export function isWrong({ verdict }: Result): boolean | undefined {
  return verdict === "error" || verdict === "unchecked" ? undefined : verdict === "wrong";
}

export function isRefused({ verdict }: Result, { answerable }: { answerable: boolean }): boolean | undefined {
  return verdict === "error" || !answerable ? undefined : verdict === "refused";
}

function rateOf(flags: (boolean | null | undefined)[]): Outcomes["passRate"] {
  const known = flags.filter((flag) => typeof flag === "boolean");
  return proportion(known.filter(Boolean).length, known.length) ?? null;
}

function outcomesOf(scored: Scored[]): Outcomes {
  const results = scored.map(({ result }) => result);
  const counts = tally(results.map(({ verdict }) => verdict));
  const verdicts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, counts.get(verdict) ?? 0])) as Record<
    Verdict,
    number
  >;
  const noneChecked = verdicts.unchecked > 0 && verdicts.correct + verdicts.wrong === 0;
  return {
    cases: results.length,
    passed: results.filter(({ passed }) => passed).length,
    failed: results.filter(({ passed }) => passed === false).length,
    verdicts,
    passRate: rateOf(results.map(({ passed }) => passed)),
    wrongRate: noneChecked ? null : rateOf(results.map(isWrong)),
    refusalRate: rateOf(scored.map(({ given, result }) => isRefused(result, given))),
  };
}

function metricOf(name: MetricName, k: number, results: Result[]): MetricSummary {
  const scores = results.flatMap((result) => result.scores[name] ?? []);
  const reasons = results.flatMap((result) =>
    name in result.scores ? [] : (result.notComputed[name] ?? "the case ended in an error"),
  );
  const { range: [least, most] = [0, 1], range } = infoOf(name);
  const { low, high } = meanInterval(scores, { isShare: !range });
  return {
    name,
    label: labelOf(name, k),
    mean: mean(scores) ?? null,
    low: low === undefined ? null : Math.max(least, low),
    high: high === undefined ? null : Math.min(most, high),
    n: scores.length,
    notComputed: [...tally(reasons)].map(([reason, cases]) => ({ reason, cases })).sort((a, b) => b.cases - a.cases),
  };
}

function refusing(replied: Scored[]): Classifier {
  const label = (answers: boolean): string => (answers ? "answer" : "refuse");
  return classifier(
    replied.map(({ given, result }) => [
      label(result.verdict !== "refused" && result.verdict !== "rightlyRefused"),
      label(given.answerable),
    ]),
    replied.flatMap(({ given, result: { leaning } }) => (leaning ? [[leaning.refusal, !given.answerable]] : [])),
  );
}

function routing(replied: Scored[]): Classifier | null {
  const routed = replied.flatMap(({ given: { route }, result }) => (route ? { route, result } : []));
  if (routed.length === 0) return null;
  return classifier(
    routed.map(({ route, result }) => [result.route ?? "none", route]),
    routed.flatMap(({ route, result: { leaning } }) =>
      leaning ? [[leaning.table, route === "sql" || route === "both"]] : [],
    ),
  );
}

function classifier(pairs: [given: string, expected: string][], leanings: [number, boolean][]): Classifier {
  const { labels, matrix, classes } = classificationReport(pairs);
  return {
    labels,
    matrix,
    classes: classes.map(({ label, support, precision = null, recall = null, f1 = null }) => ({
      label,
      n: support,
      precision,
      recall,
      f1,
    })),
    auc: auc(leanings) ?? null,
  };
}
