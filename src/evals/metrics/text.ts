import { bleu } from "./bleu.ts";
import { meteor } from "./meteor.ts";
import { rougeL, rougeN } from "./rouge.ts";
import { exactMatch, tokenF1 } from "./squad.ts";
import { wordErrorRate } from "./word-error-rate.ts";

/** The metrics that compare an answer's words with a reference's. Higher is better, except for `wer`. */
export const TEXT_METRICS = {
  exactMatch,
  f1: tokenF1,
  bleu,
  rouge1: (answer, reference) => rougeN(answer, reference, 1),
  rouge2: (answer, reference) => rougeN(answer, reference, 2),
  rougeL,
  meteor,
  wer: wordErrorRate,
} satisfies Record<string, (answer: string, reference: string) => number>;

export type TextMetric = keyof typeof TEXT_METRICS;
export type TextScores = Record<TextMetric, number>;

export function textScores(answer: string, reference: string): TextScores {
  const scores = Object.entries(TEXT_METRICS).map(([name, score]) => [name, score(answer, reference)]);
  return Object.fromEntries(scores) as TextScores;
}
