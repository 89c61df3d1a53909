import fc from "fast-check";
import { expect, test } from "vitest";
import { armOf } from "../../../src/answer/variants/assign.ts";

const armsOf = (weights: number[]) => weights.map((weight, i) => ({ name: `arm-${i}`, weight, variant: {} }));
const PEOPLE = Array.from({ length: 4000 }, (_, i) => `slack:@U${i}`);

test("nobody leaves or changes variant when the roll-out widens", () => {
  const weights = fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 2, maxLength: 6 }).map(armsOf);
  fc.assert(
    fc.property(fc.string(), fc.string(), weights, (name, person, arms) => {
      const stages = [5, 25, 50, 100].map((percent) => armOf({ name, percent, arms }, person));
      expect(new Set(stages.slice(stages.findIndex(Boolean))).size).toBe(1);
      expect(stages.at(-1)).toBeDefined();
    }),
    { seed: 8, numRuns: 300 },
  );
});

test("people are split by the stage and the weights", () => {
  const arms = armsOf([3, 1]);
  const given = PEOPLE.map((person) => armOf({ name: "trial", percent: 25, arms }, person));
  const shares = arms.map((arm) => given.filter((one) => one === arm).length / PEOPLE.length);
  expect(Math.abs(shares[0] - 0.1875)).toBeLessThan(0.02);
  expect(Math.abs(shares[1] - 0.0625)).toBeLessThan(0.012);
});

test("each experiment deals people out afresh", () => {
  const arms = armsOf([1, 1]);
  const armIn = (name: string, person: string) => armOf({ name, percent: 100, arms }, person);
  const alike = PEOPLE.filter((person) => armIn("first", person) === armIn("second", person));
  expect(alike.length / PEOPLE.length).toBeCloseTo(0.5, 1);
});

test("an upgrade in the middle of an experiment moves nobody", () => {
  const split = { name: "trial", percent: 50, arms: armsOf([1, 1]) };
  expect(
    PEOPLE.slice(0, 16)
      .map((person) => armOf(split, person)?.name.at(-1) ?? "-")
      .join(""),
  ).toBe("00--1-----1-1110");
});
