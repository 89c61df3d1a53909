import { coverage, termSet } from "../../search/coverage.ts";
import { type Fluency, fluency } from "../../search/fluency.ts";
import type { Interpretation } from "../../search/interpret.ts";
import { type Hit, searchableText } from "../../search/passage.ts";
import { type SearchDeps, withModel } from "../../search/with-model.ts";
import { lacksWhatIsAsked } from "./answer-kind.ts";
import { type Excerpt, excerptsOf, isQuestion, readingOf } from "./excerpts.ts";

export interface Ranked {
  excerpt: Excerpt;
  /** All the excerpts of its passage. */
  siblings: Excerpt[];
  /** On the scale of the reranker's logits. */
  score: number;
  /** The reranker's logit, if there is one that reads the question's language. */
  relevance: number | undefined;
  /** The share of the question's words that it has, with its headings and its document's name. */
  coverage: number;
  /** The same for the words that a follow-up adds to the conversation. 0 for a question that stands alone. */
  novelty: number;
}

const PASSAGES = 3;
// Bounds the reranker's time on passages of many short lines.
const MOST_EXCERPTS = 40;

// Where the reranker can't judge an excerpt, the question's words do. docs/quality.md says how these were chosen.
const WEIGHTS: Record<Fluency, { logit: number; coverage: number }> = {
  fluent: { logit: 1, coverage: 0 },
  partial: { logit: 0.4, coverage: 8 },
  none: { logit: 0, coverage: 12 },
};
const PASSAGE_WEIGHT = 0.7;
// A section's first sentence tends to give its gist.
const OPENING_BONUS = 1;
// The last answer fits most of a follow-up's words, and would be given again.
const FOLLOW_UP_WEIGHT = 16;
const WRONG_KIND_PENALTY = 3;

/** The excerpts of the best hits, the likeliest answer first. */
export async function rankExcerpts(question: Interpretation, hits: Hit[], deps: SearchDeps): Promise<Ranked[]> {
  const added = question.standalone === question.text ? [] : question.keywords.filter(({ weight }) => weight === 1);
  const found = hits
    .slice(0, PASSAGES)
    .flatMap((hit) => {
      const siblings = excerptsOf(hit);
      return siblings
        .filter((excerpt) => !isQuestion(excerpt))
        .map((excerpt) => {
          const reading = readingOf(excerpt);
          const present = termSet(searchableText(hit.document, { ...hit, text: reading }), hit.language);
          return {
            excerpt,
            siblings,
            reading,
            coverage: coverage(question.keywords, present),
            novelty: coverage(added, present),
          };
        });
    })
    .sort((a, b) => b.coverage - a.coverage)
    .slice(0, MOST_EXCERPTS);

  const judged = await withModel("reranker", deps, async (reranker) => {
    const level = fluency(reranker, question);
    const texts = found.map(({ reading }) => reading);
    return {
      level,
      logits: level === "none" || texts.length === 0 ? [] : await reranker.score(question.standalone, texts),
    };
  });
  const { level, logits } = judged ?? { level: "none", logits: [] };

  return found
    .map(({ excerpt, siblings, coverage, novelty }, i) => ({
      excerpt,
      siblings,
      coverage,
      novelty,
      relevance: level === "fluent" ? logits[i] : undefined,
      score:
        WEIGHTS[level].logit * (logits[i] ?? 0) +
        WEIGHTS[level].coverage * coverage +
        FOLLOW_UP_WEIGHT * novelty +
        PASSAGE_WEIGHT * excerpt.hit.score +
        (excerpt.place === 0 ? OPENING_BONUS : 0) -
        (lacksWhatIsAsked(question.text, excerpt.text) ? WRONG_KIND_PENALTY : 0),
    }))
    .sort((a, b) => b.score - a.score);
}
