import { expect, test } from "vitest";
import { checksJudge } from "../../../src/evals/judge/by-checks.ts";
import { judgeCase } from "../../../src/evals/judge/case.ts";
import { contains } from "../../../src/evals/judge/contains.ts";
import { tryAssertion } from "../../../src/evals/scoring/assertions.ts";
import { perplexityOfClaims, wordScores } from "../../../src/evals/scoring/measured.ts";
import { saysReference } from "../../../src/evals/scoring/says-reference.ts";
import { pairedProportions } from "../../../src/evals/statistics/paired-proportions.ts";

const ANSWER = {
  ...{ text: "It is 27 days. 😀", ms: 200, cost: 0.02, modelCalls: 2 },
  outcome: { kind: "answered", citations: [{ kind: "passage", document: "hr/leave.md" }] },
};
const holds = async (type, value, attempt = {}) =>
  (await tryAssertion({ type, value }, { attempt: { ...ANSWER, ...attempt } })).passed;

test.each([
  ["contains", "27  DAYS", "28"],
  ["notContains", "28", "days"],
  ["regex", "/\\d+ DAYS/i", "\\d+ DAYS"],
  ["length", { max: 16 }, { min: 17 }],
  ["cites", "Leave.md", "eave.md"],
  ["refuses", false, true],
  ["latency", 200, 199],
  ["cost", 0.02, 0.019],
])("%s holds for %j and not for %j", async (type, good, bad) => {
  expect([await holds(type, good), await holds(type, bad)]).toEqual([true, false]);
});

test("a number is matched whole", () => {
  expect(["7 days", "2", "200", "27 days", "1,200"].map((part) => contains("27 days and €1,200.", part))).toEqual([
    false,
    false,
    false,
    true,
    true,
  ]);
});

test("the free checks don't find 7 days in 27 days", async () => {
  const judged = judgeCase("How long?", "", ["7 days", "27 days"], [{ text: "Staff get 27 days of leave." }]);
  const { scores } = await checksJudge({}).judge(judged);
  expect(scores.support.map(({ supported }) => supported)).toEqual([false, true]);
});

test("a metric that can't read the reference's script is not computed", () => {
  const computed = (text) =>
    Object.entries(wordScores(text, text)).flatMap(([name, score]) => (Number.isFinite(score) ? name : []));
  expect(computed("27 days")).toHaveLength(8);
  expect(computed("27 рабочих дней")).toEqual(["exactMatch", "f1", "bleu", "meteor", "wer"]);
  expect(computed("27个工作日")).toEqual(["exactMatch"]);
});

test("JSON is found in a code block, and held to its schema", async () => {
  const text = 'Use:\n```json\n{"days": 27}\n```';
  const schema = (type) => ({ type: "object", properties: { days: { type } }, required: ["days"] });
  expect(await holds("json", true)).toBe(false);
  expect([await holds("json", schema("number"), { text }), await holds("json", schema("string"), { text })]).toEqual([
    true,
    false,
  ]);
});

test("a rubric with no model and a cost with no prices are not computed", async () => {
  expect([await holds("rubric", "is polite"), await holds("cost", 1, { cost: undefined })]).toEqual([null, null]);
});

test("a pattern that backtracks without end is stopped", async () => {
  await expect(holds("regex", "^(a+)+$", { text: `${"a".repeat(80)}!` })).rejects.toMatchObject({ code: "timeout" });
});

test.each([
  ["Staff get 27 days of vacation.", "27 days", true],
  ["Staff get 25 days of vacation.", "27 days", false],
  ["Probation lasts 3 months.", "Three months", true],
  ["Take them by 31 March.", "By 30 April", false],
  ["The finance director approves it.", "The finance director", true],
  ["Your manager approves it.", "The finance director", false],
  ["Parking fines are reimbursed.", "Parking fines are not reimbursed.", false],
  ["Dogs are welcome.", "Yes", undefined],
])("with no judge, %j against the reference %j is %s", (answer, reference, agrees) => {
  expect(saysReference(answer, reference, "What is the rule?")).toBe(agrees);
});

test("perplexity is over the words of the claims, and not their JSON or quotes", () => {
  const tokens = [
    ['{"claims":[{"quote":"', -9],
    ["copied", -9],
    ['","text":"', -9],
    ["Forty", -1],
    [' \\"euros', -2],
    ['."', -3],
    ["}]}", -9],
  ];
  expect(perplexityOfClaims(tokens.map(([token, logprob]) => ({ token, logprob })))).toBeCloseTo(Math.exp(2), 10);
  expect(perplexityOfClaims([])).toBeUndefined();
});

test("the interval of a paired rate is that of ci.prop.ps in R's statpsych, for the example in its manual", () => {
  const pairs = [
    [12, false, false],
    [26, false, true],
    [4, true, false],
    [6, true, true],
  ].flatMap(([n, ...pair]) => Array(n).fill(pair));
  expect(pairedProportions(pairs)).toMatchObject({
    low: expect.closeTo(0.2548067, 6),
    high: expect.closeTo(0.6251933, 6),
  });
  expect(pairedProportions([])).toBeUndefined();
});

test("over every outcome of 30 pairs, the interval of a paired rate holds the truth about 95% of the time", () => {
  const [n, up, down] = [30, 0.2, 0.05];
  const factorial = (k) => (k < 2 ? 1 : k * factorial(k - 1));
  let covered = 0;
  for (let rises = 0; rises <= n; rises++) {
    for (let falls = 0; rises + falls <= n; falls++) {
      const same = n - rises - falls;
      const { low, high } = pairedProportions([
        ...Array(rises).fill([false, true]),
        ...Array(falls).fill([true, false]),
        ...Array(same).fill([true, true]),
      ]);
      const ways = factorial(n) / factorial(rises) / factorial(falls) / factorial(same);
      if (low <= up - down && up - down <= high)
        covered += ways * up ** rises * down ** falls * (1 - up - down) ** same;
    }
  }
  expect(covered).toBeGreaterThan(0.94);
  expect(covered).toBeLessThan(0.975);
});
