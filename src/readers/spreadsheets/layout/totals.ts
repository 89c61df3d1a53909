import type { Cell } from "../../reading.ts";

const WORD =
  "(?:grand |sub-? ?|sous-)?total(?:s|e|es|t)?|totaal|sum|summe|summa|somme|suma|(?:zwischen|gesamt)summe|gesamt(?:ergebnis)?|insgesamt|zusammen|razem|celkem|toplam|итого|всего|разом|всього";
const ONLY_THE_WORD = new RegExp(`^(?:${WORD}|total g[eé]n[eé]ral|[合総总總小][計计]|합계|총계):?$`, "i");
const WITH_THE_WORD = new RegExp(`^(?:${WORD})[ ,:]|[ (](?:${WORD})[):]?$|[合総总總小][計计]$`, "i");
const AVERAGE = /^(?:average|avg\.?|mean|durchschnitt|mittelwert|moyenne|promedio|среднее|平均):?$/i;
const LABELS = [ONLY_THE_WORD, WITH_THE_WORD, AVERAGE];
const LONGEST_LABEL = 60;
/** Labels are looked for in a row's first few cells. */
const LABEL_CELLS = 4;
/** Published figures are rounded one by one, so their total is a little off. */
const ROUNDING = 0.005;
const EXACT = 1e-9;

export function totalLabel(cells: Cell[]): string | undefined {
  let seen = 0;
  for (const cell of cells) {
    if (cell === null) continue;
    if (typeof cell === "string" && cell.length <= LONGEST_LABEL && LABELS.some((label) => label.test(cell)))
      return cell;
    if (++seen === LABEL_CELLS) break;
  }
  return undefined;
}

export const saysAverage = (label: string | undefined): boolean => AVERAGE.test(label ?? "");

export interface Suspect {
  row: number;
  /** Absent for a first or last row, which is suspected for its place alone. */
  label: string | undefined;
  /** How many cells of words it has, the label among them. */
  words: number;
}

interface Run {
  rows: number;
  sums: number[];
}

/**
 * Which of the suspects are totals. A label alone is not enough, since Total is also a firm and a category: the row
 * must add up the rows before it, those after it, or all of them. Only a closing row that says just "Total" need not.
 */
export function confirmTotals(body: number[], suspects: Suspect[], numbersOf: (row: number) => number[]): Set<number> {
  const labelled = new Set(suspects.filter(({ label }) => label).map(({ row }) => row));
  const all = newRun();
  const runs = [newRun()];
  for (const row of body) {
    if (labelled.has(row)) runs.push(newRun());
    else for (const run of [all, runs.at(-1) as Run]) add(run, numbersOf(row), 1);
  }

  const totals = new Set<number>();
  const named = suspects.filter(({ label }) => label);
  named.forEach(({ row, label = "", words }, i) => {
    const numbers = numbersOf(row);
    const bare = ONLY_THE_WORD.test(label);
    const addsUp = [runs[i], runs[i + 1], all].some((run = newRun()) => {
      // Rates and averages don't add up, and may be most of the columns.
      const { count, share } = agreement(numbers, saysAverage(label) ? meanOf(run) : run, ROUNDING);
      return run.rows >= 2 ? count >= 2 || share >= 1 / 3 : bare && share === 1;
    });
    const closes = bare && words === 1 && row === body.at(-1) && all.rows > 0 && numbers.length > 0;
    // Average is also a grade, and halfway between the others.
    if (saysAverage(label) && !body.slice(-2).includes(row)) return;
    if (addsUp || closes) totals.add(row);
  });
  // Where most rows of a label add up, the others are off by more than rounding, but totals all the same.
  for (const { row, label } of named) {
    const alike = named.filter((other) => other.label === label);
    if (alike.filter((other) => totals.has(other.row)).length * 2 > alike.length) totals.add(row);
  }

  for (const { row, words } of suspects.filter(({ label }) => !label)) {
    const numbers = numbersOf(row);
    const others = add({ rows: all.rows, sums: [...all.sums] }, numbers, -1);
    const { count, share } = agreement(numbers, others, EXACT);
    if (words === 0 ? others.rows >= 2 && share >= 1 / 2 : others.rows >= 3 && count >= 2 && share > 1 / 2)
      totals.add(row);
  }
  return totals;
}

const newRun = (): Run => ({ rows: 0, sums: [] });

const meanOf = ({ rows, sums }: Run): Run => ({ rows, sums: sums.map((sum) => sum / rows) });

function add(run: Run, numbers: number[], sign: 1 | -1): Run {
  run.rows += sign;
  numbers.forEach((value, c) => {
    run.sums[c] = (run.sums[c] ?? 0) + sign * value;
  });
  return run;
}

/** How many of the numbers other than zero equal the run's sums, and what share of them that is. */
function agreement(numbers: number[], { sums }: Run, tolerance: number): { count: number; share: number } {
  const count = numbers.filter(
    (value, c) => value && Math.abs(value - (sums[c] ?? 0)) <= tolerance * Math.abs(value),
  ).length;
  return { count, share: count && count / numbers.filter(Boolean).length };
}
