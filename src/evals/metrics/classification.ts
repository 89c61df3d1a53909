import { ratio, sum, tally } from "../statistics/descriptive.ts";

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

export interface ClassificationReport<Label> {
  /** Those that occur, sorted. */
  labels: Label[];
  /** The confusion matrix: a row for each actual label, and a column for each predicted one. */
  matrix: number[][];
  accuracy: number | undefined;
  /** Each label against the rest. `support` is how often it was the actual one. */
  classes: (Classification & { label: Label; support: number })[];
  macroF1: number | undefined;
}

export function classificationReport<Label extends string>(
  pairs: [predicted: Label, actual: Label][],
): ClassificationReport<Label> {
  const labels = [...new Set(pairs.flat())].sort();
  const matrix = labels.map((label) => {
    const row = tally(pairs.filter(([, actual]) => actual === label).map(([predicted]) => predicted));
    return labels.map((predicted) => row.get(predicted) ?? 0);
  });
  const classes = labels.map((label, i) => ({
    label,
    support: sum(matrix[i] ?? []),
    ...classification(pairs.map(([predicted, actual]) => [predicted === label, actual === label])),
  }));
  return {
    labels,
    matrix,
    accuracy: ratio(pairs.filter(([predicted, actual]) => predicted === actual).length, pairs.length),
    classes,
    macroF1: ratio(sum(classes.map(({ f1 = 0 }) => f1)), classes.length),
  };
}

/** The area under the ROC curve: the chance that a positive outscores a negative, a tie being half. It takes both. */
export function auc(pairs: [score: number, actual: boolean][]): number | undefined {
  const scoresOf = (side: boolean): number[] => pairs.filter(([, actual]) => actual === side).map(([score]) => score);
  const [positives, negatives] = [tally(scoresOf(true)), tally(scoresOf(false))];
  let below = 0;
  let wins = 0;
  for (const score of [...new Set(pairs.map(([score]) => score))].sort((a, b) => a - b)) {
    const tied = negatives.get(score) ?? 0;
    wins += (positives.get(score) ?? 0) * (below + tied / 2);
    below += tied;
  }
  return ratio(wins, below * (pairs.length - below));
}
