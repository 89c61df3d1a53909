import { expect, test, vi } from "vitest";
import { twoProportionTest } from "../../../src/evals/statistics/proportion.ts";
import { analyse } from "../../../src/quality/experiments/report.ts";
import { falseAlarms, rollBacks, seeded } from "./simulation.ts";
import { day, experimentOf, simulate } from "./traffic.ts";

// The figures in docs/experiments.md come from more runs than CI has time for.
const SCALE = Number(process.env.SIMULATION_SCALE ?? 1);
vi.setConfig({ testTimeout: 180_000 * SCALE });

/** Within three standard errors of 5%. */
function expectStatedRate(rate: number, runs: number) {
  expect(Math.abs(rate - 0.05)).toBeLessThan(3 * Math.sqrt((0.05 * 0.95) / runs));
}

test("A/A: about 5% of experiments raise a false alarm, where counting answers would raise many times more", () => {
  const runs = 500 * SCALE;
  const { rate, reports } = falseAlarms({ runs, people: 150, days: [28] });
  const alarmedByAnswers = reports.filter(({ arms }) => {
    const [first, second] = arms.map(({ up, down }) => ({ successes: up, n: up + down }));
    return (twoProportionTest(first, second)?.p ?? 1) < 0.05;
  });
  if (SCALE > 1) console.info({ runs, rate, byAnswers: alarmedByAnswers.length / runs });
  expectStatedRate(rate, runs);
  expect(alarmedByAnswers.length / runs).toBeGreaterThan(3 * rate);
});

test("A/A: three variants against the control, with the report read every four days, raise no more", () => {
  const [runs, variants] = [120 * SCALE, ["control", "a", "b", "c"].map((name) => ({ name }))];
  const { rate } = falseAlarms({ runs, people: 150, days: [4, 8, 12, 16, 20, 24, 28], variants });
  if (SCALE > 1) console.info({ runs, rate });
  expectStatedRate(rate, runs);
});

// Four thousand readings of each experiment take minutes.
test.runIf(SCALE > 1).each([
  { people: 150, runs: 60 * SCALE },
  { people: 30, runs: 60 * SCALE },
])("A/A: guards read every ten minutes roll back under 5% of experiments of $people people", ({ people, runs }) => {
  const rate = rollBacks({ runs, people }).filter(Boolean).length / runs;
  console.info({ people, runs, rate });
  expect(rate).toBeLessThan(0.05);
});

test.runIf(SCALE > 1)("a variant that is liked 40 points less is rolled back", () => {
  const runs = 10 * SCALE;
  const rate = rollBacks({ runs, people: 150, gain: -0.4 }).filter(Boolean).length / runs;
  console.info({ runs, rate });
  expect(rate).toBeGreaterThan(0.9);
});

test("a real gain of 20 points is shipped most of the time", () => {
  const random = seeded(3);
  const actions = Array.from({ length: 100 }, (_, run) => {
    const experiment = experimentOf({ name: `gain-${run}`, minDays: 0 });
    return analyse(experiment, simulate(experiment, 200, random, 0.2), day(28)).recommendation.action;
  });
  expect(actions.filter((action) => action === "ship").length).toBeGreaterThan(65);
});
