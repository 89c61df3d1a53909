import type { Scored } from "./scope.ts";

export interface Ranking {
  scored: Scored[];
  weight: number;
}

/** Adds up rankings whose scores are on different scales. A passage missing from one counts as its worst. */
export function fuse(rankings: Ranking[]): Scored[] {
  const totals = new Map<number, number>();
  for (const { scored, weight } of rankings) {
    const scores = scored.map(({ score }) => score);
    const mean = scores.reduce((sum, score) => sum + score, 0) / scores.length;
    const deviation = Math.sqrt(scores.reduce((sum, score) => sum + (score - mean) ** 2, 0) / scores.length);
    const worst = scores.reduce((least, score) => Math.min(least, score), Number.POSITIVE_INFINITY);
    for (const { id, score } of scored) {
      totals.set(id, (totals.get(id) ?? 0) + weight * (deviation ? (score - worst) / deviation : 1));
    }
  }
  return Array.from(totals, ([id, score]) => ({ id, score })).sort((a, b) => b.score - a.score || a.id - b.id);
}
