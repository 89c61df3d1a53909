import { type Fluency, fluency } from "./fluency.ts";
import type { Interpretation } from "./interpret.ts";
import { type Hit, searchableText } from "./passage.ts";
import { type SearchDeps, withModel } from "./with-model.ts";

/** Each takes about 20 ms of one core. */
export const RERANKED = 12;
// Its logit is added to the fused score: alone it ranks worse than the two together.
const LOGIT_WEIGHT: Record<Fluency, number> = { fluent: 0.75, partial: 0.25, none: 0 };

/** Has the reranker read the best hits. They stay ahead of those that it didn't read. */
export async function rerank(hits: Hit[], question: Interpretation, deps: SearchDeps): Promise<Hit[]> {
  const reranked = await withModel("reranker", deps, async (reranker) => {
    const level = fluency(reranker, question);
    if (level === "none" || hits.length === 0) return hits;
    const texts = hits.slice(0, RERANKED).map((hit) => searchableText(hit.document, hit));
    const logits = await reranker.score(question.standalone, texts);
    const worst = Math.min(...logits);
    return hits.map((hit, i) => ({
      ...hit,
      score: hit.score + ((logits[i] ?? worst) - worst) * LOGIT_WEIGHT[level],
      relevance: level === "fluent" ? logits[i] : undefined,
    }));
  });
  return (reranked ?? hits).toSorted((a, b) => b.score - a.score);
}
