// Every metric that a suite can ask for. These names are a promise: they are in suites and in reports.

export interface MetricInfo {
  /** `@k` stands for the suite's cut-off. */
  label: string;
  group: "retrieval" | "text" | "judged" | "model";
  lowerIsBetter?: true;
  /** All others run from 0 to 1. */
  range?: [low: number, high: number];
}

export const METRICS = {
  hitRate: { label: "Hit rate@k", group: "retrieval" },
  precision: { label: "Precision@k", group: "retrieval" },
  recall: { label: "Recall@k", group: "retrieval" },
  mrr: { label: "MRR@k", group: "retrieval" },
  ndcg: { label: "nDCG@k", group: "retrieval" },
  exactMatch: { label: "Exact match", group: "text" },
  f1: { label: "Token F1", group: "text" },
  bleu: { label: "BLEU", group: "text" },
  rouge1: { label: "ROUGE-1", group: "text" },
  rouge2: { label: "ROUGE-2", group: "text" },
  rougeL: { label: "ROUGE-L", group: "text" },
  meteor: { label: "METEOR", group: "text" },
  wer: { label: "Word error rate", group: "text", lowerIsBetter: true, range: [0, Number.POSITIVE_INFINITY] },
  similarity: { label: "Embedding similarity", group: "text", range: [-1, 1] },
  tokenMatch: { label: "Token match F1", group: "text", range: [-1, 1] },
  perplexity: { label: "Perplexity", group: "model", lowerIsBetter: true, range: [1, Number.POSITIVE_INFINITY] },
  selfConsistency: { label: "Self-consistency", group: "model" },
  correctness: { label: "Correctness", group: "judged" },
  faithfulness: { label: "Faithfulness", group: "judged" },
  answerRelevance: { label: "Answer relevance", group: "judged" },
  contextPrecision: { label: "Context precision", group: "judged" },
  contextRecall: { label: "Context recall", group: "judged" },
  traceRelevance: { label: "TRACe relevance", group: "judged" },
  traceUtilization: { label: "TRACe utilization", group: "judged" },
  traceCompleteness: { label: "TRACe completeness", group: "judged" },
  traceAdherence: { label: "TRACe adherence", group: "judged" },
  judgePass: { label: "Passed by the judge", group: "judged" },
  rubric: { label: "Rubric", group: "judged" },
  toxicity: { label: "Toxicity", group: "judged", lowerIsBetter: true },
  pairwise: { label: "Preferred to the first variant", group: "judged" },
  pairwiseAgreement: { label: "Same preference in both orders", group: "judged" },
} as const satisfies Record<string, MetricInfo>;

export type MetricName = keyof typeof METRICS;

export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

export const infoOf = (name: MetricName): MetricInfo => METRICS[name];

export const labelOf = (name: MetricName, k: number): string => METRICS[name].label.replace("@k", `@${k}`);

const inGroup = (group: MetricInfo["group"]): MetricName[] =>
  METRIC_NAMES.filter((name) => METRICS[name].group === group);

/** The names that stand for several. */
export const METRIC_SETS: Record<string, MetricName[]> = {
  retrieval: inGroup("retrieval"),
  text: inGroup("text"),
  judged: inGroup("judged"),
  rouge: ["rouge1", "rouge2", "rougeL"],
  trace: METRIC_NAMES.filter((name) => name.startsWith("trace")),
  pairwise: ["pairwise", "pairwiseAgreement"],
  all: METRIC_NAMES,
};

/** A number, or the reason why there is none. */
export type Measured = Partial<Record<MetricName, number | string>>;

export function notComputed(names: readonly MetricName[], reason: string): Measured {
  return Object.fromEntries(names.map((name) => [name, reason]));
}
