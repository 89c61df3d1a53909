import { termSet } from "../../search/coverage.ts";
import type { Interpretation } from "../../search/interpret.ts";
import { type Hit, searchableText } from "../../search/passage.ts";
import { isEnglish, languageOf } from "../../text/language.ts";
import { terms } from "../../text/terms.ts";
import type { Ranked } from "./rank.ts";

/** `close` is not an answer, but worth showing as the closest thing. `strong` is good enough to offer unasked. */
export type Support = "none" | "close" | "enough" | "strong";

type Thresholds = Record<Exclude<Support, "none">, number>;

// docs/quality.md says how these were chosen.
const BY_RERANKER: Thresholds = { close: -8, enough: -5.7, strong: 3 };
const BY_WORDS: Thresholds = { close: 0.25, enough: 0.33, strong: 0.8 };
// Stemming misses more of the matches in a language with compounds and many endings, so English can ask for more.
const BY_ENGLISH_WORDS: Thresholds = { ...BY_WORDS, enough: 0.45 };
const UNKNOWN_WORDS_PENALTY = 4;
// Only a low cosine counts, and only against: what a high one means depends on the embedding model.
const DISTANT = { below: 0.4, penalty: 10 };
// Layer 0 only spares the model questions on another subject, so any one of these lets a question through.
const RELEVANT = { relevance: -10.5, similarity: 0.3, coverage: 0.35, coverageAlone: 0.15 };

function grade(value: number, thresholds: Thresholds): Support {
  return (["strong", "enough", "close"] as const).find((level) => value >= thresholds[level]) ?? "none";
}

/** How well the best excerpt and its passage answer the question. */
export function supportOf(question: Interpretation, best: Ranked, ranked: Ranked[]): Support {
  const { hit } = best.excerpt;
  if (best.relevance === undefined) {
    const share = (best.coverage + (hit.coverage ?? best.coverage)) / 2;
    return grade(share, isEnglish(question.text, question.language) ? BY_ENGLISH_WORDS : BY_WORDS);
  }

  const own = question.keywords.filter(({ weight }) => weight === 1);
  const rarityOf = (keywords: typeof own): number => keywords.reduce((sum, { rarity }) => sum + rarity, 0);
  // A word that no document has is often the very thing that is asked about.
  const unknown = rarityOf(own.filter(({ count }) => count === 0)) / rarityOf(own) || 0;
  const excerpt = Math.max(...ranked.map(({ relevance }) => relevance ?? Number.NEGATIVE_INFINITY));
  const distance = Math.max(0, DISTANT.below - (hit.similarity ?? 1));
  const logit = (excerpt + (hit.relevance ?? excerpt)) / 2;
  return grade(logit - UNKNOWN_WORDS_PENALTY * unknown - DISTANT.penalty * distance, BY_RERANKER);
}

/** Whether any of the hits is relevant enough to be worth a model's time. */
export function anyRelevant(question: string, hits: Hit[]): boolean {
  return hits.some((hit) => {
    const { relevance, similarity = 0 } = hit;
    const present = termSet(searchableText(hit.document, hit), hit.language);
    const asked = terms(question, languageOf(question, hit.language));
    const coverage = Math.max(hit.coverage ?? 0, asked.filter((term) => present.has(term)).length / asked.length || 0);
    if (similarity >= RELEVANT.similarity) return true;
    if (relevance === undefined) return coverage >= RELEVANT.coverageAlone;
    return relevance >= RELEVANT.relevance || coverage >= RELEVANT.coverage;
  });
}
