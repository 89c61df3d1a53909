import { describe, expect, test } from "vitest";
import { classification } from "../../../src/evals/metrics/classification.ts";
import { cohensKappa } from "../../../src/evals/statistics/agreement.ts";
import { mean, totalVariation } from "../../../src/evals/statistics/descriptive.ts";
import { proportion } from "../../../src/evals/statistics/proportion.ts";
import reference from "./reference.json" with { type: "json" };

const near = (value: number | null) => (value === null ? undefined : expect.closeTo(value, 9));

describe("against SciPy and scikit-learn", () => {
  test.each(reference.wilson)(
    "Wilson's interval of $successes in $n at $confidence",
    ({ successes, n, confidence, low, high }) => {
      expect(proportion(successes, n, confidence)).toEqual({
        rate: successes / n,
        n,
        low: near(low),
        high: near(high),
      });
    },
  );

  test.each(reference.kappa)("Cohen's kappa of $first and $second", ({ first, second, kappa }) => {
    expect(cohensKappa([...first].map((label, i) => [label, second[i]]))).toEqual(near(kappa));
  });

  test.each(reference.classification)(
    "precision, recall and F1, case %#",
    ({ predicted, actual, precision, recall, f1 }) => {
      expect(classification(predicted.map((label, i) => [label === 1, actual[i] === 1]))).toEqual({
        precision: near(precision),
        recall: near(recall),
        f1: near(f1),
      });
    },
  );

  test.each(reference.variation)("total variation of $first and $second", ({ first, second, distance }) => {
    expect(totalVariation([...first], [...second])).toEqual(near(distance));
  });
});

test("no data gives no figure, and not 0", () => {
  const figures = [proportion(0, 0), cohensKappa([]), mean([]), totalVariation([], ["a"]), classification([]).f1];
  expect(figures).toEqual(Array(5).fill(undefined));
});
