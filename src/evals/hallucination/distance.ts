import type { Embedder } from "../../models/embedders/embedder.ts";
import { similarity } from "../../models/embedders/similarity.ts";
import { ModelError } from "../../models/language/language-model.ts";
import { plural } from "../../text/clean.ts";
import { isEnglish } from "../../text/language.ts";
import { mean } from "../statistics/descriptive.ts";
import type { Part } from "./report.ts";
import type { TracedClaim } from "./trace-claims.ts";

/**
 * The mean over claims of 1 less the cosine with the nearest sentence that any source offered. It goes claim by claim
 * because a model reads only the start of a long text.
 */
export async function semanticDistance(
  claims: TracedClaim[],
  embedder: Embedder | undefined,
): Promise<Omit<Part, "weight">> {
  const pairs = claims
    .map(({ content, attempts }) => ({ content, near: attempts.flatMap(({ near }) => near) }))
    .filter(({ near }) => near.length > 0);
  const texts = [...new Set(pairs.flatMap(({ content, near }) => [content, ...near]))];
  const notComputed = (detail: string): Omit<Part, "weight"> => ({ value: null, detail });
  if (!embedder) return notComputed("There is no embedding model.");
  if (pairs.length === 0) return notComputed("No source had a text to compare with.");
  if (embedder.englishOnly && !isEnglish(pairs.map(({ content }) => content).join(" "))) {
    return notComputed("The embedding model knows only English.");
  }

  try {
    const vectors = await embedder.embed(texts, "question");
    const vectorOf = (text: string): ArrayLike<number> => vectors[texts.indexOf(text)] ?? [];
    const distances = pairs.map(({ content, near }) => {
      const closest = Math.max(0, ...near.map((text) => similarity(vectorOf(content), vectorOf(text))));
      return Math.max(0, 1 - closest);
    });
    return {
      value: mean(distances) ?? null,
      detail: `Between ${plural(pairs.length, "claim")} and the nearest sentences.`,
    };
  } catch (error) {
    if (error instanceof ModelError) return notComputed(error.message);
    throw error;
  }
}
