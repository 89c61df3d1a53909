import { z } from "zod";
import type { Embedder } from "../../models/embedders/embedder.ts";
import { similarity } from "../../models/embedders/similarity.ts";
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
// Whole questions won't do: they stay close when "contractors" replaces "employees". Single words don't.
const SYNONYM_SIMILARITY = 0.8;

export interface Comparers {
  embedder: Embedder | undefined;
  llm: LanguageModel | undefined;
}

/** Whether `asked` is an approved answer's question in other words. A wrong yes costs more than a wrong no. */
export async function isSameQuestion(
  asked: string,
  approved: { question: string; answer: string },
  { embedder, llm }: Comparers,
): Promise<boolean> {
  if (isLookAlike(asked, approved.question)) return false;
  const [ours, theirs] = [gistOf(asked), gistOf(approved.question)];
  if (overlap(ours, theirs) < LEAST_OVERLAP) return false;
  const added = wordsMissingFrom(theirs, ours);
  const dropped = wordsMissingFrom(ours, theirs);
  // A question may name what the answer does: "a month", for a price that is given by the month.
  const unanswered = wordsMissingFrom(new Map([...theirs, ...gistOf(approved.answer)]), ours);
  if (dropped.length === 0 && unanswered.length === 0) return true;

  try {
    if (llm) {
      const prompt = JSON.stringify({ asked, approved: approved.question, answer: approved.answer });
      return (await llm.generate({ ...SAME_QUESTION_PROMPT, prompt })).value.same;
    }
    return embedder !== undefined && (await areSynonyms(added, dropped, embedder));
  } catch (error) {
    if (error instanceof ModelError) return false;
    throw error;
  }
}

function wordsMissingFrom(known: Map<string, string>, gist: Map<string, string>): string[] {
  return [...gist].flatMap(([term, word]) => (known.has(term) ? [] : word));
}

/** Whether each word of either list has its like in the other. */
async function areSynonyms(first: string[], second: string[], embedder: Embedder): Promise<boolean> {
  if (first.length === 0 || second.length === 0) return false;
  const vectors = await embedder.embed([...first, ...second], "question");
  const [ours, theirs] = [vectors.slice(0, first.length), vectors.slice(first.length)];
  const covers = (some: Float32Array[], others: Float32Array[]): boolean =>
    some.every((vector) => others.some((other) => similarity(vector, other) >= SYNONYM_SIMILARITY));
  return covers(ours, theirs) && covers(theirs, ours);
}
