import { porterStem } from "./porter.ts";
import { spacedTokens } from "./tokens.ts";

// NLTK's defaults, known as alpha, beta and gamma.
const WEIGHT_OF_RECALL = 0.9;
const PENALTY_EXPONENT = 3;
const GREATEST_PENALTY = 0.5;

/** NLTK's METEOR with no synonyms, on words as white space parts them. */
export function meteor(answer: string, reference: string): number {
  const [given, expected] = [spacedTokens(answer.toLowerCase()), spacedTokens(reference.toLowerCase())];
  const matches = align(given, expected);
  if (matches.size === 0) return 0;
  const mean = matches.size / (WEIGHT_OF_RECALL * expected.length + (1 - WEIGHT_OF_RECALL) * given.length);
  const chunks = [...matches].filter(([from, to]) => matches.get(from - 1) !== to - 1).length;
  return mean * (1 - GREATEST_PENALTY * (chunks / matches.size) ** PENALTY_EXPONENT);
}

/**
 * Maps places in the answer to places in the reference: equal words first, and then equal stems. Like NLTK it pairs
 * from the end, and does not look for the alignment with the fewest chunks.
 */
function align(given: string[], expected: string[]): Map<number, number> {
  const matches = new Map<number, number>();
  for (const formOf of [(word: string): string => word, porterStem]) {
    const taken = new Set(matches.values());
    const free = new Map<string, number[]>();
    for (const [place, word] of expected.entries()) {
      if (taken.has(place)) continue;
      const form = formOf(word);
      if (!free.get(form)?.push(place)) free.set(form, [place]);
    }
    for (const [place, word] of [...given.entries()].reverse()) {
      const match = matches.has(place) ? undefined : free.get(formOf(word))?.pop();
      if (match !== undefined) matches.set(place, match);
    }
  }
  return matches;
}
