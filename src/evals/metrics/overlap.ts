import { tally } from "../statistics/descriptive.ts";

/** Tokens hold no spaces, so a space can join them. */
export function ngrams(tokens: string[], n: number): string[] {
  return tokens.slice(n - 1).map((_, start) => tokens.slice(start, start + n).join(" "));
}

/** How many items two lists have in common, each being matched once. */
export function overlap(first: string[], second: string[]): number {
  const others = tally(second);
  let shared = 0;
  for (const [item, count] of tally(first)) shared += Math.min(count, others.get(item) ?? 0);
  return shared;
}

/** The harmonic mean of the shares of two lists that `shared` items make up. */
export function fMeasure(shared: number, first: string[], second: string[]): number {
  return shared === 0 ? 0 : (2 * shared) / (first.length + second.length);
}
