import type { Language } from "../text/language.ts";
import { searchTerms } from "../text/terms.ts";
import type { Keyword } from "./interpret.ts";

export function termSet(text: string, language?: Language): Set<string> {
  return new Set(searchTerms(text, language));
}

export function isAmong({ terms, synonym }: Keyword, present: Set<string>): boolean {
  return terms.some((term) => present.has(term)) || (synonym.length > 0 && synonym.every((term) => present.has(term)));
}

/** The share of `keywords` that are present, from 0 to 1. Rare ones count for more. */
export function coverage(keywords: Keyword[], present: Set<string>): number {
  const total = (some: Keyword[]): number => some.reduce((sum, { rarity, weight }) => sum + rarity * weight, 0);
  return total(keywords.filter((keyword) => isAmong(keyword, present))) / total(keywords) || 0;
}
