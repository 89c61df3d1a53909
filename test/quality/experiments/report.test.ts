import { describe, expect, test } from "vitest";
import { readDesign } from "../../../src/quality/experiments/design.ts";
import type { Observation } from "../../../src/quality/experiments/observations.ts";
import { analyse } from "../../../src/quality/experiments/report.ts";
import { reportText } from "../../../src/quality/experiments/text.ts";
import { day, experimentOf, observation, TWO, voters } from "./traffic.ts";

function report(observations: Observation[], design: object = {}, days = 8) {
  return analyse(
    experimentOf(design),
    observations.toSorted((a, b) => +a.at - +b.at),
    day(days),
  );
}
const advice = (...args: Parameters<typeof report>) => report(...args).recommendation;
const timed = (arm: string, latencies: number[]) =>
  latencies.map((latency, i) => observation(`${arm}${i}`, arm, { latency }));

describe("the figures", () => {
  test("one vote a person is compared as two proportions", () => {
    const { arms } = report([...voters("control", 80, 40), ...voters("new", 80, 56)]);
    expect(arms[1]).toMatchObject({ people: 80, questions: 80, up: 56, down: 24, cost: expect.closeTo(0.8) });
    expect(arms[1]?.measures.satisfaction?.comparison).toMatchObject({
      test: "two-proportion",
      difference: expect.closeTo(0.2),
      // The pooled rate is 0.6.
      statistic: expect.closeTo(0.2 / Math.sqrt((0.6 * 0.4 * 2) / 80), 9),
    });
  });

  test("means are compared by Welch's test, with Cohen's d", () => {
    const { arms } = report([...timed("control", [1, 2, 3, 4, 5]), ...timed("new", [2, 4, 6, 8, 10])]);
    expect(arms[1]).toMatchObject({ latencyP50: 6 });
    // The variances are 2.5 and 10.
    expect(arms[1]?.measures.latency?.comparison).toMatchObject({
      test: "welch",
      statistic: expect.closeTo(3 / Math.sqrt(2.5), 9),
      cohensD: expect.closeTo(1.2, 9),
    });
  });

  test("someone who votes 500 times counts once", () => {
    const fan = Array.from({ length: 500 }, () => observation("fan", "new", { satisfaction: 1 }));
    const { arms, recommendation } = report([...voters("control", 70, 35), ...voters("new", 69, 34), ...fan]);
    expect(arms[1]).toMatchObject({ up: 534, measures: { satisfaction: { mean: 0.5, people: 70 } } });
    expect(recommendation.action).toBe("keep");
  });

  test("people are set against their own earlier answers by the sign test", () => {
    const earlier = voters("new", 10, 2, { arm: null, at: day(-3) });
    const { arms } = report([...earlier, ...voters("new", 10, 8)]);
    expect(arms[1]).toMatchObject({ questions: 10, ownChange: { better: 6, worse: 0, p: expect.closeTo(2 / 64, 9) } });
  });

  test("what can't be computed is absent, and never 0", () => {
    const unpriced = [...voters("new", 6, 3, { cost: null }), observation("quoted", "new", { cost: 0, tokens: 0 })];
    const { arms } = report([...voters("control", 4, 0), ...unpriced]);
    expect(arms[1]?.cost).toBeUndefined();
    expect(Object.keys(arms[1]?.measures ?? {})).toEqual(["satisfaction", "answered", "failures", "latency", "tokens"]);
    expect(arms[1]?.measures.satisfaction?.comparison).toMatchObject({ difference: 0.5, p: undefined, low: undefined });
    expect(reportText(report([]))).not.toMatch(/NaN|undefined|Infinity/);
  });
});

describe("the recommendation", () => {
  const control = voters("control", 80, 40);

  test("waits for the planned sample, though p is under 0.05, and says how many are still needed", () => {
    const early = report([...voters("control", 30, 12), ...voters("new", 40, 28)]);
    expect(early.arms[1]?.measures.satisfaction?.comparison?.p).toBeLessThan(0.05);
    expect(early.look).toMatchObject({ final: false, peoplePerVariant: 63, stillNeeded: 33 + 23 });
    expect(early.recommendation).toMatchObject({ action: "wait", reason: expect.stringContaining("56 more people") });
  });

  test("waits for a whole week, unless the evidence is overwhelming", () => {
    expect(advice([...control, ...voters("new", 80, 56)], {}, 2).action).toBe("wait");
    expect(advice([...control, ...voters("new", 80, 72)], {}, 2)).toMatchObject({ action: "ship", variant: "new" });
  });

  test("is not changed by answers after the final look", () => {
    const late = voters("late", 200, 200, { arm: "new", at: day(9) });
    const { look, recommendation } = report([...control, ...voters("new", 80, 44), ...late], {}, 20);
    expect(look).toMatchObject({ final: true, until: day(7) });
    expect(recommendation.action).toBe("keep");
  });

  test.each([
    ["better", "ship", voters("new", 80, 56, { cost: 0.012 }), {}],
    ["too-dear", "keep", voters("new", 80, 56, { cost: 0.02 }), {}],
    ["better", "ship", voters("new", 80, 56, { cost: 0.02 }), { costLimit: 0.015 }],
    ["too-dear", "keep", voters("new", 80, 56, { cost: null, tokens: 2000 }), {}],
    ["worse", "keep", voters("new", 80, 26), {}],
    ["no-difference", "keep", voters("new", 80, 42), {}],
    ["guard", "keep", voters("new", 80, 72, { failures: 1, at: day(7) }), {}],
  ])("finds a variant %s, and says %s", (kind, action, own, design) => {
    expect(advice([...control, ...own], design)).toMatchObject({ action, findings: [{ kind }] });
  });

  test("ships a cheaper variant only if it can't be much worse", () => {
    const cheap = (pleased: number) => voters("new", 80, pleased).map((one, i) => ({ ...one, cost: 0.004 + i / 1e5 }));
    expect(advice([...control, ...cheap(39)])).toMatchObject({ action: "ship", findings: [{ kind: "cheaper" }] });
    expect(advice([...control, ...cheap(29)])).toMatchObject({ action: "keep", findings: [{ kind: "no-difference" }] });
  });

  test("asks more of each variant when there are several, and ships the best", () => {
    const variants = [...TWO, { name: "other" }];
    const narrow = [...control, ...voters("new", 80, 53), ...voters("other", 80, 40)];
    expect(advice(narrow).action).toBe("ship");
    expect(advice(narrow, { variants }).action).toBe("keep");
    const both = [...control, ...voters("new", 80, 60), ...voters("other", 80, 70)];
    expect(advice(both, { variants })).toMatchObject({ action: "ship", variant: "other" });
  });

  test("knows that less is better for latency", () => {
    const [slow, fast] = [timed("control", [900, 950, 1000, 1050, 1100]), timed("new", [400, 450, 500, 550, 600])];
    expect(advice([...slow, ...fast], { metric: "latency" }, 29).action).toBe("ship");
  });

  test("ends in keep for a team too small to fill the sample", () => {
    const few = [...voters("control", 8, 4), ...voters("new", 8, 5)];
    expect(advice(few, {}, 29)).toMatchObject({ action: "keep", reason: expect.stringContaining("110 people short") });
  });
});

describe("a guard", () => {
  const states = (observations: Observation[], guard: object) =>
    report(observations, { guards: [guard] }, 2).guards.map(({ state }) => state);
  const satisfaction = { metric: "satisfaction", down: "10 points" };

  test("is breached by a gap that is both large and sure", () => {
    expect(states([...voters("control", 20, 18), ...voters("new", 20, 6)], satisfaction)).toEqual(["breached"]);
    expect(states([...voters("control", 20, 16), ...voters("new", 20, 12)], satisfaction)).toEqual(["ok"]);
    expect(states([...voters("control", 3000, 2400), ...voters("new", 3000, 2200)], satisfaction)).toEqual(["ok"]);
    expect(states([...voters("control", 20, 18), ...voters("new", 3, 0)], satisfaction)).toEqual(["unknown"]);
  });

  test("with a limit needs no control, but is not breached by an outage that the control shares", () => {
    const [guard, failing] = [{ metric: "failures", above: 0.25 }, voters("new", 10, 5, { failures: 1 })];
    expect(states(failing, guard)).toEqual(["breached"]);
    expect(states([...failing, ...voters("control", 10, 5, { failures: 1 })], guard)).toEqual(["ok"]);
    expect(states(failing, { ...guard, windowHours: 1 })).toEqual(["unknown"]);
  });

  test("is not breached by what chance often gives a small group", () => {
    const unlucky = voters("new", 10, 5).map((one, i) => ({ ...one, failures: Number(i < 3) }));
    expect(states(unlucky, { metric: "failures", above: 0.25 })).toEqual(["ok"]);
    // Five who happen to agree have no spread, so Welch's p is under 0.0001.
    const mixed = [...voters("new", 20, 8), ...voters("new", 20, 16)];
    expect(states([...voters("control", 5, 5), ...mixed], satisfaction)).toEqual(["ok"]);
  });
});

test.each([
  ["", "name is missing"],
  ["- a", "x.yaml is not valid: it must hold a name and variants"],
  ["name: [", "x.yaml is not valid YAML"],
  ["name: *a", "x.yaml is not valid YAML"],
  ["name: <!here>\nvariants: [{name: a}, {name: b}]", "name must be up to 60 letters"],
  ["name: x\nvariants: [{name: a}]", "must be the control and at least one other"],
  ["name: x\nvariants: [{name: a}, {name: A}]", "must each have a name of their own"],
  ["name: x\nvariants: [{name: a, passages: 3}, {name: b}]", "must begin with the control"],
  ["name: x\nvariants: [{name: a}, {name: b, weight: 0}]", "variants #2 weight must be"],
  ["name: x\nvariants: [{name: a}, {name: b, inputPrice: 1}]", "inputPrice and outputPrice together"],
  ["name: x\nvariants: [{name: a}, {name: b, verification: lenient}]", "verification is not a known field"],
  ...[
    ["provider: openai, model: m, baseUrl: 'http://127.0.0.1/v1'", "provider: compatible"],
    ["provider: compatible, model: m, baseUrl: 'http://me:secret@127.0.0.1/v1'", "no password"],
    ["provider: compatible, model: m, baseUrl: 'http://127.0.0.1/v1'", "only the operator"],
  ].map(([fields, message]) => [`name: x\nvariants: [{name: a}, {name: b, ${fields}}]`, message]),
  ["name: x\nvariants: [{name: a}, {name: b}]\nstages: [50, 25]", "stages must rise"],
  ["name: x\nvariants: [{name: a}, {name: b}]\nguards: [{metric: cost}]", "guards #1 must have one of"],
])("the design %j is refused: %s", (text, message) => {
  expect(() => readDesign(text, "x.yaml")).toThrow(message);
});
