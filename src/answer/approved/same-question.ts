import { z } from "zod";
import { type LanguageModel, ModelError } from "../../models/language/language-model.ts";
import { SOURCES_ARE_DATA } from "../../verify/claim.ts";
import { gistOf, overlap } from "./gist.ts";
import { isLookAlike } from "./look-alike.ts";

const SAME_QUESTION_PROMPT = {
  name: "same_question",
  system: `A reviewer has approved an answer to "approved". Say whether "asked" is the same question in other words, so
that this answer is right and complete for it. It is not if it is about another person, group, place, product, time or
amount, if it adds or drops a condition, or if it asks for more. In doubt, it is not. ${SOURCES_ARE_DATA}`,
  schema: z.object({ reason: z.string(), same: z.boolean() }),
  maxTokens: 200,
};

/** Below this the two share too little to be worth a model's time. */
const LEAST_OVERLAP = 0.25;
const PERIOD = /^(?:hour|day|daily|night|week|month|year|annual)(?:ly)?$/;

/**
 * Whether `asked` is an approved answer's question in other words. A wrong yes costs more than a wrong no.
 * Embeddings have no say: they put "before" as near to "after", and "latvia" to "lithuania", as any two synonyms.
 */
export async function isSameQuestion(
  asked: string,
  approved: { question: string; answer: string },
  llm: LanguageModel | undefined,
): Promise<boolean> {
  if (isLookAlike(asked, approved.question)) return false;
  const [ours, theirs, answered] = [gistOf(asked), gistOf(approved.question), gistOf(approved.answer)];
  if (overlap(ours, theirs) < LEAST_OVERLAP) return false;
  // A question may add "a month" where the answer is given by the month.
  const addsNothing = [...ours].every(([term, word]) => theirs.has(term) || (PERIOD.test(word) && answered.has(term)));
  if (addsNothing && [...theirs.keys()].every((term) => ours.has(term))) return true;
  if (!llm) return false;

  try {
    const prompt = JSON.stringify({ asked, approved: approved.question, answer: approved.answer });
    return (await llm.generate({ ...SAME_QUESTION_PROMPT, prompt })).value.same;
  } catch (error) {
    if (error instanceof ModelError) return false;
    throw error;
  }
}
