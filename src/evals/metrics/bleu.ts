import { sum } from "../statistics/descriptive.ts";
import { ngrams, overlap } from "./overlap.ts";
import { bleuTokens } from "./tokens.ts";

const ORDERS = [1, 2, 3, 4];

/** Sentence BLEU from 0 to 1, with sacreBLEU's defaults: exponential smoothing, and no order longer than the answer. */
export function bleu(answer: string, reference: string): number {
  const [given, expected] = [bleuTokens(answer), bleuTokens(reference)];
  if (overlap(given, expected) === 0) return 0;

  let misses = 0;
  const logPrecisions = ORDERS.slice(0, given.length).map((n) => {
    const grams = ngrams(given, n);
    const shared = overlap(grams, ngrams(expected, n));
    if (shared === 0) misses++;
    return Math.log((shared || 2 ** -misses) / grams.length);
  });
  const logBrevity = Math.min(0, 1 - expected.length / given.length);
  return Math.exp(logBrevity + sum(logPrecisions) / logPrecisions.length);
}
