import { ratio, tally } from "./descriptive.ts";

/** How far two raters agree beyond chance. Nothing when both always gave one and the same label. */
export function cohensKappa<Label>(pairs: [Label, Label][]): number | undefined {
  const seconds = tally(pairs.map(([, second]) => second));
  let byChance = 0;
  for (const [label, count] of tally(pairs.map(([first]) => first))) byChance += count * (seconds.get(label) ?? 0);
  const agreed = pairs.filter(([first, second]) => first === second).length;
  return ratio(agreed * pairs.length - byChance, pairs.length ** 2 - byChance);
}
