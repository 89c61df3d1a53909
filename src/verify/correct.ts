import { z } from "zod";
import type { LanguageModel } from "../models/language/language-model.ts";
import { CLAIM_RULES, type Claim, claimSchema, type ListedSource, listSources, SOURCES_ARE_DATA } from "./claim.ts";

export const CORRECT_PROMPT = {
  name: "correct",
  system: `Some claims in an answer failed a check against their sources. Correct each of them from the given sources
alone. ${SOURCES_ARE_DATA}

For each entry of "failed", give its number and a "replacement": a claim that mends all its "problems", by citing the
right source, copying the quote exactly, or saying only what the source says, in words close to the source's. If no
source supports it, or "kept" says the same already, give null. Null is better than a guess.

${CLAIM_RULES}`,
  schema: z.object({ corrections: z.array(z.object({ claim: z.int(), replacement: claimSchema.nullable() })) }),
};

const TOKENS_A_CLAIM = 400;

/** A replacement for each failed claim, in order, or `undefined` where the model withdraws it. */
export async function correct(
  failed: { claim: Claim; problems: string[] }[],
  kept: string[],
  sources: ListedSource[],
  { question, llm }: { question: string; llm: LanguageModel },
): Promise<(Claim | undefined)[]> {
  const listed = failed.map(({ claim: { text, support }, problems }, i) => ({ claim: i + 1, text, support, problems }));
  const { value } = await llm.generate({
    ...CORRECT_PROMPT,
    prompt: JSON.stringify({ sources: listSources(sources), question, kept, failed: listed }),
    maxTokens: TOKENS_A_CLAIM * failed.length,
  });
  return listed.map(({ claim }) => value.corrections.find((given) => given.claim === claim)?.replacement ?? undefined);
}
