import { armOf } from "../../../src/answer/variants/assign.ts";
import { readGuards } from "../../../src/quality/experiments/guards.ts";
import { analyse, type Report } from "../../../src/quality/experiments/report.ts";
import { DAY, HOUR } from "../../../src/quality/time.ts";
import { day, experimentOf, START, simulate, TWO } from "./traffic.ts";

/** Park and Miller's minimal standard generator: above 0 and below 1. */
export function seeded(seed: number) {
  const MODULUS = 2 ** 31 - 1;
  let state = seed;
  return () => {
    state = (state * 48_271) % MODULUS;
    return state / MODULUS;
  };
}

interface Simulation {
  runs: number;
  people: number;
  /** On which the report is read. */
  days: number[];
  variants?: object[];
}

const claimsDifference = ({ recommendation }: Report) =>
  recommendation.findings.some(({ kind }) => ["better", "cheaper", "too-dear", "worse"].includes(kind));

/** Experiments whose variants don't differ: the share in which any look claims that one does. */
export function falseAlarms({ runs, people, days, variants = TWO }: Simulation) {
  const random = seeded(20_261_221);
  const looks = Array.from({ length: runs }, (_, run) => {
    const experiment = experimentOf({ name: `same-${run}`, variants });
    const observations = simulate(experiment, people, random);
    return days.map((days) => analyse(experiment, observations, day(days)));
  });
  return {
    rate: looks.filter((reports) => reports.some(claimsDifference)).length / runs,
    reports: looks.map((reports) => reports.at(-1) as Report),
  };
}

const SWEEP_MS = 600_000;
const [JUDGED, GROUNDED, FAILING] = [0.1, 0.9, 0.03];

interface RollOut {
  runs: number;
  people: number;
  variants?: object[];
  /** Added to each person's liking outside the control. */
  gain?: number;
}

/** Roll-outs through the default stages, with the guards read every ten minutes: the metric that rolls each back. */
export function rollBacks({ runs, people, variants = TWO, gain = 0 }: RollOut) {
  const random = seeded(20_261_221);
  return Array.from({ length: runs }, (_, run) => {
    const experiment = experimentOf({ name: `watched-${run}`, variants });
    const { name, design } = experiment;
    const observations = simulate(experiment, people, random, gain)
      .filter(({ person, at }) => {
        const percent = design.stages[Math.floor((at.getTime() - START.getTime()) / DAY)];
        return percent === undefined || armOf({ name, percent, arms: design.arms }, person);
      })
      .map((one) => ({
        ...one,
        groundedness: random() < JUDGED ? Number(random() < GROUNDED) : null,
        failures: Number(random() < FAILING),
      }));
    // A reading changes only at the sweep after an answer has come, or has left a window.
    const windows = [0, ...new Set(design.guards.map(({ windowHours }) => windowHours * HOUR))];
    const changes = observations.flatMap(({ at }) => windows.map((window) => at.getTime() + window));
    const sweeps = [...new Set(changes.map((time) => Math.ceil(time / SWEEP_MS) * SWEEP_MS))].sort((a, b) => a - b);
    const oldest = Math.max(...windows);
    for (const sweep of sweeps.filter((time) => time <= day(28).getTime())) {
      const recent = observations.filter(({ at }) => at.getTime() <= sweep && at.getTime() >= sweep - oldest);
      const breach = readGuards(design, recent, new Date(sweep)).find(({ state }) => state === "breached");
      if (breach) return breach.metric;
    }
    return undefined;
  });
}
