import { sum } from "../statistics/descriptive.ts";

export interface RetrievalScores {
  /** 1 if anything relevant was found, else 0. Its mean is the hit rate. */
  hitRate: number;
  /** Out of k, even when fewer were found. */
  precision: number;
  recall: number;
  /** The reciprocal of the first relevant rank. Its mean is the MRR. */
  mrr: number;
  ndcg: number;
}

const discounted = (gains: number[]): number => sum(gains.map((gain, i) => gain / Math.log2(i + 2)));

/**
 * Scores the first `k` of a ranking, as trec_eval does. An item counts once, at its best rank, and is relevant if its
 * grade is above 0. Nothing when no item is.
 */
export function retrievalScores<Item>(
  ranking: Item[],
  grades: ReadonlyMap<Item, number>,
  k: number,
): RetrievalScores | undefined {
  const ideal = [...grades.values()].filter((grade) => grade > 0).sort((a, b) => b - a);
  if (ideal.length === 0) return undefined;
  const gains = [...new Set(ranking)].slice(0, k).map((item) => Math.max(0, grades.get(item) ?? 0));
  const found = gains.filter((gain) => gain > 0).length;
  return {
    hitRate: found > 0 ? 1 : 0,
    precision: found / k,
    recall: found / ideal.length,
    mrr: found > 0 ? 1 / (gains.findIndex((gain) => gain > 0) + 1) : 0,
    ndcg: discounted(gains) / discounted(ideal.slice(0, k)),
  };
}
