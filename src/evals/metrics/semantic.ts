import type { Embedder } from "../../models/embedders/embedder.ts";
import { similarity } from "../../models/embedders/similarity.ts";
import { mean, ratio } from "../statistics/descriptive.ts";

// Both metrics give nothing for a blank text or without a model, and throw a `ModelError` when the model fails.

export interface TokenMatch {
  precision: number;
  recall: number;
  f1: number;
}

/** Rounding in a model's vectors takes that of a text with itself just past 1. */
const cosine: typeof similarity = (first, second) => Math.min(1, similarity(first, second));

/** The cosine of the two texts' vectors. */
export async function embeddingSimilarity(
  answer: string,
  reference: string,
  embedder: Embedder | undefined,
): Promise<number | undefined> {
  if (!embedder || !answer.trim() || !reference.trim()) return undefined;
  const [given, expected] = await embedder.embed([answer, reference], "background");
  return given && expected && cosine(given, expected);
}

/** BERTScore's greedy match, on the last layer of the local model, with no weights for rare words and no rescaling. */
export async function tokenMatch(
  answer: string,
  reference: string,
  embedder: Embedder | undefined,
): Promise<TokenMatch | undefined> {
  if (!embedder?.embedTokens || !answer.trim() || !reference.trim()) return undefined;
  const [given = [], expected = []] = await embedder.embedTokens([answer, reference]);
  const cosines = given.map((token) => expected.map((other) => cosine(token, other)));
  // As in BERTScore, the opening and closing marks may be a token's best match, but are not scored themselves.
  const precision = mean(cosines.slice(1, -1).map((row) => Math.max(...row)));
  const recall = mean(expected.map((_, i) => Math.max(...cosines.map((row) => row[i] as number))).slice(1, -1));
  if (precision === undefined || recall === undefined) return undefined;
  return { precision, recall, f1: ratio(2 * precision * recall, precision + recall) ?? 0 };
}
