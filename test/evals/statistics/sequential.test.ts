import { expect, test } from "vitest";
import { sequentialP } from "../../../src/evals/statistics/sequential.ts";

const votes = (pleased: number) => Array.from({ length: 20 }, (_, i) => Number(i < pleased));

// From SciPy 1.17: t.pdf(x, df) / t.pdf(x, df, scale=sqrt(1 + n1 * n2 / (n1 + n2))), at the x of ttest_ind.
test.each([
  [[1, 2, 3, 4, 5], [6, 8, 9, 12, 10, 11], 0.03154329681525725],
  [votes(18), votes(6), 0.0009775300349642386],
  [[1, 2, 3], [9], 0.6049273469565039],
])("the sequential p of %j and %j is SciPy's ratio of densities", (first, second, p) => {
  expect(sequentialP(first, second)).toBeCloseTo(p, 9);
});

test("there is no sequential p for an empty group, for two values, or for equal ones", () => {
  const results = [sequentialP([], [1, 2, 3]), sequentialP([1], [2]), sequentialP([0.1, 0.1, 0.1], [0.1, 0.1])];
  expect(results).toEqual([undefined, undefined, undefined]);
});
