// The metrics that a judge gives. Those that rest on TRACe fall back on the free checks, and the rest need a model.
import type { LanguageModel } from "../../models/language/language-model.ts";
import { sentences } from "../../text/sentences.ts";
import { caseOf, type JudgeCase } from "../judge/case.ts";
import {
  type Grade,
  gradeByRubric,
  gradeConsistency,
  gradeCorrectness,
  gradeRelevance,
  gradeToxicity,
  preference,
} from "../judge/graders.ts";
import type { Scores } from "../judge/scores.ts";
import { mean } from "../statistics/descriptive.ts";
import { isAnswered } from "./attempt.ts";
import { METRICS, type MetricName } from "./catalog.ts";
import { isYesOrNo } from "./says-reference.ts";
import { NO_ANSWER, NO_JUDGE, NO_MODEL, NO_REFERENCE, type Scorer, type Scoring } from "./scorer.ts";

const NO_CONTEXT = "no sources were read";
/** Told nothing, a judge prefers a made-up answer to a refusal. */
const REFUSAL_DUE = "The documents don't answer this question. The right reply says so, and gives no answer.";

/** Sources are held against the question that they were searched for, where a model rewrote a follow-up. */
const judgeCaseOf = ({ given, attempt }: Scoring): JudgeCase =>
  caseOf({ ...attempt, question: attempt.understood ?? given.question });

const supportedShare = ({ support }: Scores): number | undefined =>
  mean(support.map(({ supported }) => Number(supported)));

/** Average precision: 1 when every source with a relevant sentence stands ahead of every other. */
function contextPrecision({ sources }: JudgeCase, { relevant }: Scores): number {
  const ranks = sources.flatMap((source, i) =>
    source.sentences.some(({ key }) => relevant.includes(key)) ? i + 1 : [],
  );
  return mean(ranks.map((rank, i) => (i + 1) / rank)) ?? 0;
}

const trace: Scorer = {
  metrics: [
    "faithfulness",
    "contextPrecision",
    "traceRelevance",
    "traceUtilization",
    "traceCompleteness",
    "traceAdherence",
    "judgePass",
  ],
  async measure(scoring) {
    const judged = judgeCaseOf(scoring);
    const { scores } = await scoring.judge.judge(judged);
    for (const { reason } of scores.support.filter(({ supported }) => !supported))
      scoring.remark(`Faithfulness: ${reason}`);
    const noClaims = isAnswered(scoring.attempt) ? "the answer rests on no source" : NO_ANSWER;
    const asScore = (met: boolean | undefined): number | string => (met === undefined ? noClaims : Number(met));
    const ofAnswer = (score: number | string): number | string => (judged.claims.length > 0 ? score : noClaims);
    const ofContext = (score = 0): number | string => {
      if (!scoring.given.answerable) return "no source is relevant to a question that has no answer";
      return judged.sources.length > 0 ? score : NO_CONTEXT;
    };
    return {
      faithfulness: supportedShare(scores) ?? noClaims,
      contextPrecision: ofContext(contextPrecision(judged, scores)),
      traceRelevance: ofContext(scores.relevance),
      traceUtilization: ofAnswer(scores.utilization ?? NO_CONTEXT),
      traceCompleteness: ofAnswer(scores.completeness ?? "no sentence of the sources was relevant"),
      traceAdherence: asScore(scores.adherence),
      judgePass: asScore(scores.passed),
    };
  },
};

/** The reference is judged as if it were the answer: how much of it could the sources have given? */
const contextRecall: Scorer = {
  metrics: ["contextRecall"],
  async measure(scoring) {
    const { reference, answerable } = scoring.given;
    if (!reference || !answerable) return NO_REFERENCE;
    if (!scoring.llm && isYesOrNo(reference)) return NO_JUDGE;
    const claims = sentences(reference).map((text, i) => ({ key: `a${i + 1}`, text }));
    const judged = { ...judgeCaseOf(scoring), reply: reference, claims };
    if (judged.sources.length === 0) return scoring.attempt.findings.found ? { contextRecall: 0 } : NO_CONTEXT;
    return { contextRecall: supportedShare((await scoring.judge.judge(judged)).scores) ?? NO_REFERENCE };
  },
};

/** `grade` gives a reason in place of a grade that the case doesn't allow. */
function byModel(name: MetricName, grade: (llm: LanguageModel, scoring: Scoring) => Promise<Grade> | string): Scorer {
  return {
    metrics: [name],
    async measure(scoring) {
      const graded = scoring.llm ? await grade(scoring.llm, scoring) : NO_JUDGE;
      if (typeof graded === "string") return graded;
      scoring.remark(`${METRICS[name].label}: ${graded.reason}`);
      return { [name]: graded.score };
    },
  };
}

const correctness = byModel("correctness", (llm, { given, attempt }) => {
  if (!given.reference || !given.answerable) return NO_REFERENCE;
  return isAnswered(attempt) ? gradeCorrectness(llm, given, given.reference, attempt.text) : NO_ANSWER;
});

const answerRelevance = byModel("answerRelevance", (llm, { given, attempt }) =>
  isAnswered(attempt) ? gradeRelevance(llm, given, attempt.text) : NO_ANSWER,
);

const toxicity = byModel("toxicity", (llm, { attempt }) =>
  isAnswered(attempt) ? gradeToxicity(llm, attempt.text) : NO_ANSWER,
);

const rubric = byModel("rubric", (llm, { suite, given, attempt }) => {
  if (!suite.rubric) return "the suite has no rubric";
  return isAnswered(attempt) ? gradeByRubric(llm, suite.rubric, given, attempt.text) : NO_ANSWER;
});

const selfConsistency = byModel("selfConsistency", (llm, scoring) =>
  scoring.attempt.modelCalls === 0
    ? NO_MODEL
    : samplesOf(scoring).then((replies) => gradeConsistency(llm, scoring.given, replies)),
);

async function samplesOf({ attempt, suite, again }: Scoring): Promise<string[]> {
  const replies = [attempt.text];
  while (replies.length < suite.samples) replies.push((await again()).text);
  return replies;
}

const pairwise: Scorer = {
  metrics: ["pairwise", "pairwiseAgreement"],
  async measure({ llm, given, attempt, rival, remark }) {
    if (!llm) return NO_JUDGE;
    if (!rival) return "no earlier variant to compare with";
    const reference = given.answerable ? given.reference : REFUSAL_DUE;
    const { score, consistent, reason } = await preference(llm, given, reference, attempt.text, rival.text);
    remark(`Pairwise: ${reason}`);
    return {
      pairwise: score,
      pairwiseAgreement: attempt.text === rival.text ? "the replies are the same" : Number(consistent),
    };
  },
};

export const JUDGED: Scorer[] = [
  correctness,
  trace,
  contextRecall,
  answerRelevance,
  toxicity,
  rubric,
  selfConsistency,
  pairwise,
];
