import { editDistance } from "./edit-distance.ts";
import { werTokens } from "./tokens.ts";

/** Edits for each word of the reference: lower is better, and it can pass 1. An empty reference counts as one word. */
export function wordErrorRate(answer: string, reference: string): number {
  const expected = werTokens(reference);
  return editDistance(werTokens(answer), expected, 1) / Math.max(1, expected.length);
}
