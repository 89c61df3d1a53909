import { editDistance } from "./edit-distance.ts";
import { fMeasure, ngrams, overlap } from "./overlap.ts";
import { rougeTokens } from "./tokens.ts";

/** The F-measure of shared runs of `n` tokens. */
export function rougeN(answer: string, reference: string, n: number): number {
  const [given, expected] = [ngrams(rougeTokens(answer), n), ngrams(rougeTokens(reference), n)];
  return fMeasure(overlap(given, expected), given, expected);
}

/** The F-measure of the longest common subsequence. */
export function rougeL(answer: string, reference: string): number {
  const [given, expected] = [rougeTokens(answer), rougeTokens(reference)];
  // When replacing is no cheaper than dropping and adding, the distance counts the tokens outside that subsequence.
  const outside = editDistance(given, expected, 2);
  return fMeasure((given.length + expected.length - outside) / 2, given, expected);
}
