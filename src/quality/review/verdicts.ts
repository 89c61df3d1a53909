import { tally } from "../../evals/statistics/descriptive.ts";

export const VERDICTS = ["correct", "incomplete", "wrong"] as const;
export type Verdict = (typeof VERDICTS)[number];

export const ASPECTS = ["fluency", "relevance", "helpfulness", "coherence", "safety", "factual"] as const;
export type Aspect = (typeof ASPECTS)[number];

export const ASPECT_NAMES: Record<Aspect, string> = {
  fluency: "Fluency",
  relevance: "Relevance",
  helpfulness: "Helpfulness",
  coherence: "Coherence",
  safety: "Safety",
  factual: "Factual correctness",
};

/** From 1 to 5. */
export type HumanRatings = Partial<Record<Aspect, number>>;

/** Most must agree on whether the answer is correct; nothing on a tie. Between the two faults, a tie is `wrong`. */
export function majorityOf(verdicts: Verdict[]): Verdict | undefined {
  const { correct = 0, incomplete = 0, wrong = 0 } = Object.fromEntries(tally(verdicts));
  if (correct === incomplete + wrong) return undefined;
  if (correct > incomplete + wrong) return "correct";
  return incomplete > wrong ? "incomplete" : "wrong";
}
