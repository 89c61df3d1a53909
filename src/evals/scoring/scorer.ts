import type { Embedder } from "../../models/embedders/embedder.ts";
import type { LanguageModel } from "../../models/language/language-model.ts";
import type { EvalCase } from "../datasets/eval-case.ts";
import type { Judge } from "../judge/judge.ts";
import type { Suite } from "../suites/suite.ts";
import type { Attempt } from "./attempt.ts";
import type { Measured, MetricName } from "./catalog.ts";

/** What is scored, and with what. */
export interface Scoring {
  given: EvalCase;
  attempt: Attempt;
  suite: Pick<Suite, "k" | "samples" | "rubric">;
  judge: Judge;
  /** The judge's language model. */
  llm: LanguageModel | undefined;
  embedder: Embedder | undefined;
  /** The first variant's reply, for any other variant. */
  rival: Attempt | undefined;
  /** Asks the same variant again. */
  again(): Promise<Attempt>;
  /** Keeps one of the judge's reasons. */
  remark(text: string): void;
}

/** Metrics that are measured together. */
export interface Scorer {
  metrics: MetricName[];
  /** A reason in place of the scores is the reason for all of them. */
  measure(scoring: Scoring): Promise<Measured | string> | Measured | string;
}

export const NO_REFERENCE = "no reference answer";
export const NO_ANSWER = "no answer was given";
export const NO_JUDGE = "no language model to judge";
export const NO_MODEL = "no language model wrote the answer";
