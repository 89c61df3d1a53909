import type { Bench } from "./kit/bench.ts";

export interface Finding {
  work: string;
  /** What was measured, and what it was measured beside. */
  measured: string;
  /** Absent for a figure that is only reported. */
  verdict?: Verdict;
}

export interface Verdict {
  figure: string;
  target: string;
  holds: boolean;
}

export type Row = (bench: Bench) => AsyncGenerator<Finding>;

const shown = (value: number): string => String(Number(value.toPrecision(3)));

export function atLeast(value: number, target: number, unit = " times"): Verdict {
  return { figure: `${shown(value)}${unit}`, target: `at least ${target}${unit}`, holds: value >= target };
}

export function atMost(value: number, target: number, unit = " times"): Verdict {
  return { figure: `${shown(value)}${unit}`, target: `at most ${target}${unit}`, holds: value <= target };
}

export function exactly(value: number, target: number): Verdict {
  return { figure: String(value), target: String(target), holds: value === target };
}

export const duration = (ms: number): string => (ms < 1000 ? `${shown(ms)} ms` : `${shown(ms / 1000)} s`);
export const count = (value: number): string => value.toLocaleString("en");
