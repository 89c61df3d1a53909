// A run as it is stored, and as scripts see it. These names are a promise. A figure that was not computed is null.
import type { Route } from "../../answer/findings.ts";
import type { Status } from "../../answer/outcome.ts";
import type { EvalCase } from "../datasets/eval-case.ts";
import type { MetricName } from "../scoring/catalog.ts";
import type { Proportion } from "../statistics/proportion.ts";

/**
 * `wrong` is an answer that fails a check of its content, or one where a refusal was due. `refused` is a refusal, or a
 * question back, where an answer was due. `unchecked` is an answer with nothing to hold it against.
 */
export const VERDICTS = ["correct", "wrong", "unchecked", "refused", "rightlyRefused", "error"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Check {
  /** An assertion's type, or `reference`. */
  type: string;
  /** Such as `must contain "27 days"`. */
  label: string;
  passed: boolean | null;
  /** What was found instead, or why the check could not be made. */
  detail?: string | undefined;
}

/** All of a result that holds the words or the names of documents. */
export interface Reply {
  /** Plain text. */
  text: string;
  cited: string[];
  /** The documents that search found, best first. */
  retrieved: string[];
  /** The judge's reasons. */
  remarks: string[];
}

/** How one variant did on one case. */
export interface Result {
  verdict: Verdict;
  /** Null when nothing failed, but a check could not be made. */
  passed: boolean | null;
  error?: string | undefined;
  status?: Status | undefined;
  route?: Route | undefined;
  ms: number | null;
  cost: number | null;
  tokens: number;
  judgeTokens: number;
  checks: Check[];
  scores: Partial<Record<MetricName, number>>;
  /** The reason for each of the suite's metrics that has no score. */
  notComputed: Partial<Record<MetricName, string>>;
  /** From 0 to 1, how far what search found speaks for refusing, and for a table. AUC is taken over these. */
  leaning?: { refusal: number; table: number } | undefined;
  /** Absent once a document that it drew on has been removed, or if the viewer may not see one. */
  reply?: Reply | undefined;
}

export interface RunCase extends EvalCase {
  /** By the variant's name. */
  results: Record<string, Result>;
}

export interface Outcomes {
  cases: number;
  passed: number;
  failed: number;
  verdicts: Record<Verdict, number>;
  /** Of the cases that passed or failed. */
  passRate: Proportion | null;
  /** Of the cases whose reply could be told right or wrong. */
  wrongRate: Proportion | null;
  /** Of the cases that have an answer. */
  refusalRate: Proportion | null;
}

export interface MetricSummary {
  name: MetricName;
  label: string;
  mean: number | null;
  /** Of a 95% interval. */
  low: number | null;
  high: number | null;
  n: number;
  /** Why the other cases have no score, the commonest reason first. */
  notComputed: { reason: string; cases: number }[];
}

export interface Classifier {
  labels: string[];
  /** A row for each expected label, and in it a count for each that was given. */
  matrix: number[][];
  classes: { label: string; n: number; precision: number | null; recall: number | null; f1: number | null }[];
  auc: number | null;
}

export interface VariantSummary extends Outcomes {
  variant: string;
  p50Ms: number | null;
  p95Ms: number | null;
  /** Of all its answers, and not of judging them. */
  cost: number | null;
  tokens: number;
  judgeTokens: number;
  metrics: MetricSummary[];
  refusing: Classifier;
  /** Null when no case names its route. */
  routing: Classifier | null;
  tags: (Outcomes & { tag: string })[];
}

export interface GateResult {
  gate: string;
  variant: string;
  passed: boolean;
  /** As a sentence. */
  detail: string;
}

export interface RunSetting {
  variants: { name: string; model: string; promptVersion: string; description: string }[];
  /** A model's id, or `free checks`. */
  judge: string;
  metrics: MetricName[];
  k: number;
  approvedAnswers: boolean;
}

export interface Run extends RunSetting {
  id: number;
  suite: string;
  name: string | null;
  state: "running" | "interrupted" | "passed" | "failed";
  /** `team`, `public`, `operator` or a channel. */
  audience: string;
  startedAt: Date;
  finishedAt: Date | null;
  done: number;
  total: number;
  /** One for each variant. In a list of runs it is empty until the run has finished. */
  summary: VariantSummary[];
  gates: GateResult[];
}

export interface RunWithCases extends Run {
  cases: RunCase[];
}

/** Each case with the result of one variant. */
export function resultsOf(cases: RunCase[], variant: string): { given: RunCase; result: Result }[] {
  return cases.flatMap((given) => {
    const result = given.results[variant];
    return result ? { given, result } : [];
  });
}
