import { toCsv } from "../../text/csv.ts";
import type { Comparison } from "../runs/compare.ts";
import { type Result, type RunWithCases, resultsOf } from "../runs/run.ts";
import { faultsOf } from "./figures.ts";

const RUN_COLUMNS = [
  "id",
  "variant",
  "question",
  "tags",
  "reference",
  "reply",
  "verdict",
  "passed",
  "faults",
  "status",
  "route",
  "cited",
  "retrieved",
  "ms",
  "cost",
  "tokens",
];

/** A row for each case and variant. A score that was not computed is an empty cell, and the last column says why. */
export function runCsv({ variants, metrics, cases }: RunWithCases): string {
  const rows = variants.flatMap(({ name }) =>
    resultsOf(cases, name).map(({ given: { id, question, tags, reference }, result }) => {
      const { reply, verdict, passed, status, route, ms, cost, tokens, scores } = result;
      return [
        id,
        name,
        question,
        tags.join(", "),
        reference,
        reply?.text,
        verdict,
        passed,
        faultsOf(result),
        status,
        route,
        reply?.cited.join("; "),
        reply?.retrieved.join("; "),
        ms,
        cost,
        tokens,
        ...metrics.map((metric) => scores[metric]),
        reasonsOf(result),
      ];
    }),
  );
  return toCsv([[...RUN_COLUMNS, ...metrics, "notComputed"], ...rows]);
}

function reasonsOf({ notComputed }: Result): string {
  const entries = Object.entries(notComputed);
  const having = (reason: string): string[] => entries.filter((entry) => entry[1] === reason).map(([name]) => name);
  return [...new Set(Object.values(notComputed))].map((reason) => `${having(reason).join(", ")}: ${reason}`).join("; ");
}

/** A row for each case that changed. */
export function comparisonCsv({ changed }: Comparison): string {
  const side = (result: Result): (string | undefined)[] => [result.verdict, result.reply?.text, faultsOf(result)];
  return toCsv([
    ["id", "change", "question", "reference", "verdictA", "replyA", "faultsA", "verdictB", "replyB", "faultsB"],
    ...changed.map(({ id, change, question, reference, a, b }) => [
      id,
      change,
      question,
      reference,
      ...side(a),
      ...side(b),
    ]),
  ]);
}
