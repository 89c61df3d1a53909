export interface Scale {
  ticks: number[];
  /** How far along the axis a value stands, from 0 to 100. */
  at(value: number): number;
}

const MOST_STEPS = 4;

/** An axis that holds 0 and every value, with round ticks. Those of a count are whole. */
export function scaleFor(values: number[]): Scale {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = (most - least || 1) / MOST_STEPS;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const round = ([1, 2, 2.5, 5].find((factor) => factor * magnitude >= rough) ?? 10) * magnitude;
  const step = values.every(Number.isInteger) && !Number.isInteger(round) ? (round < 1 ? 1 : 5) : round;
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return linear(first * step, (first + steps) * step, steps);
}

export function linear(least: number, most: number, steps = MOST_STEPS): Scale {
  return {
    ticks: Array.from({ length: steps + 1 }, (_, i) => least + ((most - least) * i) / steps),
    at: (value) => (100 * (value - least)) / (most - least || 1),
  };
}

export const SHARES: Scale = linear(0, 1);

/** A length or a place as a share of its drawing, which can then take any size while its text keeps its own. */
export const share = (percentage: number): string => `${Number(percentage.toFixed(2))}%`;
