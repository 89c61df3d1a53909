import { fMeasure, overlap } from "./overlap.ts";
import { squadTokens } from "./tokens.ts";

export function exactMatch(answer: string, reference: string): number {
  return squadTokens(answer).join(" ") === squadTokens(reference).join(" ") ? 1 : 0;
}

/** Two texts with no tokens agree, as in SQuAD 2.0. */
export function tokenF1(answer: string, reference: string): number {
  const [given, expected] = [squadTokens(answer), squadTokens(reference)];
  return given.length + expected.length === 0 ? 1 : fMeasure(overlap(given, expected), given, expected);
}
