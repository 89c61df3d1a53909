import type { Scored } from "./scope.ts";

/** Adds up rankings whose scores are on different scales. A passage missing from one counts as its worst. */
export function fuse(rankings: Scored[][]): Scored[] {
  const totals = new Map<number, number>();
  for (const ranking of rankings) {
    const scores = ranking.map(({ score }) => score);
    const mean = scores.reduce((sum, score) => sum + score, 0) / scores.length;
    const deviation = Math.sqrt(scores.reduce((sum, score) => sum + (score - mean) ** 2, 0) / scores.length);
    const worst = Math.min(...scores);
    for (const { id, score } of ranking)
      totals.set(id, (totals.get(id) ?? 0) + (deviation ? (score - worst) / deviation : 1));
  }
  return Array.from(totals, ([id, score]) => ({ id, score })).sort((a, b) => b.score - a.score);
}
