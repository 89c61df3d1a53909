// The metrics that need no judge.
import { ModelError, type TokenLogprob } from "../../models/language/language-model.ts";
import { isNamed } from "../datasets/eval-case.ts";
import { retrievalScores } from "../metrics/retrieval.ts";
import { embeddingSimilarity, tokenMatch } from "../metrics/semantic.ts";
import { TEXT_METRICS, type TextMetric, textScores } from "../metrics/text.ts";
import { escapesRouge } from "../metrics/wire.ts";
import { mean } from "../statistics/descriptive.ts";
import { isAnswered, retrievedDocuments } from "./attempt.ts";
import { type Measured, type MetricName, notComputed } from "./catalog.ts";
import { NO_ANSWER, NO_MODEL, NO_REFERENCE, type Scorer, type Scoring } from "./scorer.ts";

const NO_RELEVANT = "no relevant documents are listed";
const ROUGE: MetricName[] = ["rouge1", "rouge2", "rougeL"];
const BY_WORDS: MetricName[] = ["f1", "bleu", "meteor", "wer"];
/** Begins as Chinese, Japanese or Thai, after any figures. */
const UNSPACED = /^\P{L}*[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const CLAIM_TEXT = /"text"\s*:\s*"((?:[^"\\]|\\.)*)"/dg;

const retrieval: Scorer = {
  metrics: ["hitRate", "precision", "recall", "mrr", "ndcg"],
  measure({ given, attempt, suite }) {
    if (given.documents.length === 0) return NO_RELEVANT;
    if (!attempt.findings.found) return "the reply needed no search";
    const ranking = retrievedDocuments(attempt).map(
      (found) => given.documents.find(({ name }) => isNamed(found, name))?.name ?? found,
    );
    const grades = new Map(given.documents.map(({ name, grade }) => [name, grade]));
    return retrievalScores(ranking, grades, suite.k) ?? NO_RELEVANT;
  },
};

/** A refusal is counted as a refusal, and not as an answer that scored nothing. */
function againstReference(
  metrics: MetricName[],
  compare: (answer: string, reference: string, scoring: Scoring) => ReturnType<Scorer["measure"]>,
): Scorer {
  return {
    metrics,
    measure(scoring) {
      const { given, attempt } = scoring;
      if (!given.reference || !given.answerable) return NO_REFERENCE;
      return isAnswered(attempt) ? compare(attempt.text, given.reference, scoring) : NO_ANSWER;
    },
  };
}

/** Equal texts would score 0 in a script that a metric can't read. */
export function wordScores(answer: string, reference: string): Measured {
  return {
    ...textScores(answer, reference),
    ...(UNSPACED.test(reference) && notComputed(BY_WORDS, "the reference has no spaces between its words")),
    ...(escapesRouge(reference) && notComputed(ROUGE, "ROUGE reads only a to z and digits")),
  };
}

async function orUnavailable(scores: () => Promise<Measured>): Promise<Measured | string> {
  try {
    return await scores();
  } catch (error) {
    if (error instanceof ModelError) return "the embedding model can't be had";
    throw error;
  }
}

const perplexity: Scorer = {
  metrics: ["perplexity"],
  measure({ attempt }) {
    if (!isAnswered(attempt)) return NO_ANSWER;
    if (attempt.modelCalls === 0 || attempt.findings.route === "approved") return NO_MODEL;
    return { perplexity: perplexityOfClaims(attempt.logprobs ?? []) ?? "the provider gave no log-probabilities" };
  },
};

/** Of the claims' own words. The JSON around them is forced and their quotes are copied, so those are all but certain. */
export function perplexityOfClaims(tokens: TokenLogprob[]): number | undefined {
  const reply = tokens.map(({ token }) => token).join("");
  const spans = [...reply.matchAll(CLAIM_TEXT)].flatMap(({ indices }) => indices?.slice(1) ?? []);
  let end = 0;
  const within = tokens.filter(({ token }) => {
    const start = end;
    end += token.length;
    return spans.some((span) => span !== undefined && start < span[1] && end > span[0]);
  });
  const average = mean(within.map(({ logprob }) => logprob));
  // OpenAI gives -9999 for a token too unlikely to rate, and JSON has no infinity.
  return average === undefined ? undefined : Math.min(Math.exp(-average), Number.MAX_SAFE_INTEGER);
}

export const MEASURED: Scorer[] = [
  retrieval,
  againstReference(Object.keys(TEXT_METRICS) as TextMetric[], wordScores),
  againstReference(["similarity"], (answer, reference, { embedder }) =>
    orUnavailable(async () => ({
      similarity: (await embeddingSimilarity(answer, reference, embedder)) ?? "no embedding model",
    })),
  ),
  againstReference(["tokenMatch"], (answer, reference, { embedder }) =>
    orUnavailable(async () => ({
      tokenMatch: (await tokenMatch(answer, reference, embedder))?.f1 ?? "no local embedding model",
    })),
  ),
  perplexity,
];
