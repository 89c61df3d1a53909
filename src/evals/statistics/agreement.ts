import { ratio, tally } from "./descriptive.ts";

/** How far two raters agree beyond chance. Nothing when both always gave one and the same label. */
export function cohensKappa<Label>(pairs: [Label, Label][]): number | undefined {
  const seconds = tally(pairs.map(([, second]) => second));
  let byChance = 0;
  for (const [label, count] of tally(pairs.map(([first]) => first))) byChance += count * (seconds.get(label) ?? 0);
  const agreed = pairs.filter(([first, second]) => first === second).length;
  return ratio(agreed * pairs.length - byChance, pairs.length ** 2 - byChance);
}

export interface Classification {
  precision: number | undefined;
  recall: number | undefined;
  f1: number | undefined;
}

export function classification(pairs: [predicted: boolean, actual: boolean][]): Classification {
  const found = pairs.filter(([predicted, actual]) => predicted && actual).length;
  const predicted = pairs.filter(([positive]) => positive).length;
  const actual = pairs.filter(([, positive]) => positive).length;
  return { precision: ratio(found, predicted), recall: ratio(found, actual), f1: ratio(2 * found, predicted + actual) };
}
