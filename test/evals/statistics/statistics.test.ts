import { describe, expect, test } from "vitest";
import { classification } from "../../../src/evals/metrics/classification.ts";
import { cohensKappa } from "../../../src/evals/statistics/agreement.ts";
import { mean, percentile, totalVariation, variance } from "../../../src/evals/statistics/descriptive.ts";
import { cohensD, pairedDifference, welchTest } from "../../../src/evals/statistics/means.ts";
import { proportion, signTest, twoProportionTest } from "../../../src/evals/statistics/proportion.ts";
import {
  sampleSizeForMeans,
  sampleSizeForProportions,
  stillNeeded,
} from "../../../src/evals/statistics/sample-size.ts";
import { near } from "../../support/near.ts";
import reference from "./reference.json" with { type: "json" };

describe("against NumPy, SciPy, statsmodels and scikit-learn", () => {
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

  test.each(reference.descriptions)("mean, variance and percentiles, case %#", ({ values, ...expected }) => {
    const percentiles = expected.percentiles.map(([percent]) => [percent, percentile(values, percent)]);
    expect({ mean: mean(values), variance: variance(values), percentiles }).toEqual(near(expected));
  });

  test.each(reference.welch)("Welch's t-test and Cohen's d, case %#", ({ first, second, confidence, result, d }) => {
    expect(welchTest(first, second, confidence)).toEqual(near(result));
    expect(cohensD(first, second)).toEqual(near(d));
  });

  test.each(reference.paired)("the paired t-test, case %#", ({ first, second, confidence, result }) => {
    const pairs = first.map((before, i) => [before, second[i]]);
    expect(pairedDifference(pairs, confidence)).toEqual(near(result));
  });

  test.each(reference.proportions)("the two-proportion test, case %#", ({ first, second, confidence, result }) => {
    expect(twoProportionTest(first, second, confidence)).toEqual(near(result));
  });

  test.each(reference.signs)("the sign test of $wins against $losses", ({ wins, losses, p }) => {
    expect(signTest(wins, losses)).toEqual(near(p));
  });

  test.each(reference.sizesForMeans)("the sample for a d of $effect at $alpha", ({ effect, size, ...design }) => {
    expect(sampleSizeForMeans(effect, design)).toEqual(near(size));
  });

  test.each(reference.sizesForProportions)(
    "the sample for $first and $second at $alpha",
    ({ first, second, size, ...design }) => {
      expect(sampleSizeForProportions(first, second, design)).toEqual(near(size));
    },
  );
});

test("no data gives no figure, and not 0", () => {
  const none = { successes: 0, n: 0 };
  const figures = [
    ...[proportion(0, 0), cohensKappa([]), mean([]), variance([]), percentile([], 95), totalVariation([], ["a"])],
    ...[welchTest([], [1, 2]), cohensD([], [1, 2]), pairedDifference([]), signTest(0, 0), classification([]).f1],
    twoProportionTest(none, { successes: 1, n: 2 }),
  ];
  expect(figures).toEqual(Array(12).fill(undefined));
});

test("rounding is not taken for a spread, which would make a test certain", () => {
  const pairs = [0.1, 0.2, 0.7].map((before) => [before, before + 0.1]);
  expect(pairedDifference(pairs)).toEqual({ difference: near(0.1) });
  expect(welchTest([0.1, 0.1, 0.1], [0.7, 0.7, 0.7])).toEqual({ difference: near(0.6) });
  expect(
    pairedDifference(
      Array(9)
        .fill([0.3, 0.1 + 0.2])
        .concat([[1, 1]]),
    ),
  ).toEqual({ difference: near(0) });
});

test("no sample is enough to show a difference of nothing", () => {
  expect([sampleSizeForMeans(0), sampleSizeForProportions(0.5, 0.5), stillNeeded(undefined, [3])]).toEqual(
    Array(3).fill(undefined),
  );
});

test("a group with more than it needs does not make up for one with fewer", () => {
  expect(stillNeeded(62.8, [100, 40])).toBe(23);
});
