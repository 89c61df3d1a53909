import type { Hit } from "../../search/passage.ts";
import type { SearchDeps } from "../../search/search.ts";
import { escapeMarkdown } from "../../text/markdown.ts";
import { sentences } from "../../text/sentences.ts";
import { terms } from "../../text/terms.ts";
import { cite, refuse } from "../citations.ts";
import type { Answered, Refused } from "../outcome.ts";
import type { Question } from "../question.ts";

const PASSAGES = 3;
const ENOUGH_COVERAGE = 0.5;

function coverage(question: string, text: string): number {
  const [wanted, present] = [new Set(terms(question)), new Set(terms(text))];
  return [...wanted].filter((term) => present.has(term)).length / Math.max(1, wanted.size);
}

/** Whether any of the hits is relevant enough to be worth a model's time. */
export function anyRelevant(question: string, hits: Hit[]): boolean {
  return hits.some((hit) => coverage(question, `${hit.headings} ${hit.text}`) > 0);
}

/** Answers with the sources' own sentences, or refuses. It needs no language model. */
export async function quote(question: Question, hits: Hit[], _deps: SearchDeps): Promise<Answered | Refused> {
  const [best] = hits
    .slice(0, PASSAGES)
    .flatMap((hit) =>
      sentences(hit.text).map((text) => ({ hit, text, score: coverage(question.text, `${hit.headings} ${text}`) })),
    )
    .sort((a, b) => b.score - a.score);
  if (!best || best.score < ENOUGH_COVERAGE) return refuse(best ? "not-answered" : "no-sources", hits);
  const citations = [cite(1, best.hit, best.text)];
  return {
    kind: "answered",
    status: "quoted",
    text: `${escapeMarkdown(best.text)} [1]`,
    citations,
    notes: [],
    confident: best.score === 1,
  };
}
