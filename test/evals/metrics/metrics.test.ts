import { describe, expect, test } from "vitest";
import { auc, classificationReport } from "../../../src/evals/metrics/classification.ts";
import { porterStem } from "../../../src/evals/metrics/porter.ts";
import { retrievalScores } from "../../../src/evals/metrics/retrieval.ts";
import { textScores } from "../../../src/evals/metrics/text.ts";
import { near } from "../../support/near.ts";
import fixtures from "./reference.json" with { type: "json" };

describe("against sacreBLEU, rouge-score, NLTK, jiwer and SQuAD's rules", () => {
  test.each(fixtures.text)("$answer against $reference", ({ answer, reference, scores }) => {
    expect(textScores(answer, reference)).toEqual(near(scores));
  });

  test("words are stemmed as NLTK stems them", () => {
    const stems = fixtures.stems.split(" ").map((pair) => pair.split(">"));
    expect(stems.map(([word]) => [word, porterStem(word)])).toEqual(stems);
  });
});

describe("retrieval", () => {
  test.each(fixtures.retrieval)("agrees with trec_eval on $ranking at $k", ({ ranking, grades, k, scores }) => {
    expect(retrievalScores([...ranking], new Map(Object.entries(grades)), k)).toEqual(near(scores));
  });

  test("a document that is found twice counts once", () => {
    const grades = new Map(Object.entries({ a: 1, b: 1 }));
    expect(retrievalScores([..."aab"], grades, 2)).toEqual({ hitRate: 1, precision: 1, recall: 1, mrr: 1, ndcg: 1 });
  });

  test("is not scored when nothing is known to be relevant", () => {
    expect(retrievalScores(["a"], new Map([["a", 0]]), 5)).toBeUndefined();
  });
});

describe("classification", () => {
  test.each(fixtures.reports)("agrees with scikit-learn on $predicted for $actual", ({ predicted, actual, report }) => {
    expect(classificationReport([...predicted].map((label, i) => [label, actual[i]]))).toEqual(near(report));
  });

  test.each(fixtures.auc)("AUC agrees with scikit-learn, case %#", ({ scores, actual, auc: expected }) => {
    expect(auc(scores.map((score, i) => [score, actual[i] === 1]))).toEqual(near(expected));
  });

  test("no cases give no figures", () => {
    expect(classificationReport([])).toEqual({ labels: [], matrix: [], classes: [] });
    expect(auc([])).toBeUndefined();
  });
});
