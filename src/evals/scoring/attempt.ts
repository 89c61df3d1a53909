import type { Audience } from "../../access/audience.ts";
import { answerOnTrial } from "../../answer/answer.ts";
import type { Findings } from "../../answer/findings.ts";
import { footnotesOf } from "../../answer/outcome.ts";
import type { Answer } from "../../answer/record.ts";
import type { SetUp } from "../../answer/variants/set-up.ts";
import { type LanguageModel, ModelError, type TokenLogprob } from "../../models/language/language-model.ts";
import type { EvalCase } from "../datasets/eval-case.ts";
import { plainReply } from "../judge/case.ts";
import type { MetricName } from "./catalog.ts";

/** One answer to a case, with all that is known of how it came about. */
export interface Attempt extends Answer {
  findings: Findings;
  /** The reply without its marks and escapes. */
  text: string;
  /** Of the last draft, where they were asked for and given. */
  logprobs: TokenLogprob[] | undefined;
}

export interface Conditions {
  audience: Audience;
  approvedAnswers: boolean;
  metrics: MetricName[];
}

/** Throws if the language model failed: the quote that an asker would get instead is no measure of the variant. */
export async function attemptCase(given: EvalCase, parts: SetUp, conditions: Conditions): Promise<Attempt> {
  const { audience, approvedAnswers, metrics } = conditions;
  let logprobs: TokenLogprob[] | undefined;
  const listening = (llm: LanguageModel): LanguageModel => ({
    id: llm.id,
    async generate(generation) {
      if (generation.name !== "draft") return llm.generate(generation);
      const generated = await llm.generate({ ...generation, logprobs: true });
      logprobs = generated.logprobs;
      return generated;
    },
  });
  const llm = parts.models.llm && metrics.includes("perplexity") ? listening(parts.models.llm) : parts.models.llm;

  const { question: text, history, document } = given;
  const { answer, trace } = await answerOnTrial(
    { text, history, document, audience, origin: { surface: "eval" } },
    // The notice that answers are quoted while a model is down would be untrue here.
    {
      ...parts,
      models: { ...parts.models, llm },
      notices: { ...parts.notices, once: (topic, message) => topic === "llm" || parts.notices.once(topic, message) },
    },
    { approved: approvedAnswers },
  );
  if (trace.findings.modelFailure) throw new ModelError("unavailable", trace.findings.modelFailure);
  return { ...answer, findings: trace.findings, text: plainReply(answer.outcome.text), logprobs };
}

export const isAnswered = ({ outcome }: Attempt): boolean => outcome.kind === "answered";

export function citedDocuments({ outcome }: Attempt): string[] {
  const citations = footnotesOf(outcome);
  const names = citations.flatMap((cited) => [cited.document, ...(cited.kind === "sql" ? (cited.joined ?? []) : [])]);
  return [...new Set(names)];
}

export const retrievedDocuments = ({ findings }: Attempt): string[] => [
  ...new Set(findings.found?.map(({ document }) => document)),
];
