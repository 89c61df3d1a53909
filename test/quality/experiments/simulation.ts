import { analyse, type Report } from "../../../src/quality/experiments/report.ts";
import { day, experimentOf, simulate, TWO } from "./traffic.ts";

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

/** Experiments whose variants don't differ: the share in which any look claims that one does, or trips a guard. */
export function falseAlarms({ runs, people, days, variants = TWO }: Simulation) {
  const random = seeded(20_261_221);
  const looks = Array.from({ length: runs }, (_, run) => {
    const experiment = experimentOf({ name: `same-${run}`, variants });
    const observations = simulate(experiment, people, random);
    return days.map((days) => analyse(experiment, observations, day(days)));
  });
  const share = (alarms: (report: Report) => boolean) => looks.filter((reports) => reports.some(alarms)).length / runs;
  return {
    rate: share(claimsDifference),
    rolledBack: share(({ guards }) => guards.some(({ state }) => state === "breached")),
    reports: looks.map((reports) => reports.at(-1) as Report),
  };
}
