import type { Table } from "../../readers/reading.ts";
import type { Profile, Value } from "../table.ts";

// Budgets for a whole table, shared among its columns, so that a wide one takes no more room than a narrow one.
const COUNTED_VALUES = 200_000;
const KEPT_VALUES = 10_000;
const MOST_KEPT_TEXTS = 1_000;
const MOST_KEPT_OTHERS = 30;
const FEWEST_KEPT = 12;
/** A longer text is prose, which nobody types to pick a row. */
const LONGEST_VALUE = 200;

interface Tally extends Omit<Profile, "values"> {
  counts: Map<Value, number>;
  overflowed: boolean;
  ordered: boolean;
}

/** The range, the commonest values and the blanks of each column, in one pass. */
export function profile({ columns, rows }: Table): Profile[] {
  const share = (budget: number): number => Math.max(FEWEST_KEPT, Math.floor(budget / columns.length));
  const countable = share(COUNTED_VALUES);
  const tallies = columns.map(
    ({ type }): Tally => ({
      nulls: 0,
      counts: new Map(),
      overflowed: false,
      ordered: type !== "text" && type !== "boolean",
    }),
  );
  for (const row of rows) {
    for (const [i, tally] of tallies.entries()) {
      const cell = row[i] ?? null;
      if (cell === null) tally.nulls++;
      else count(tally, cell, countable);
    }
  }
  return tallies.map(({ counts, overflowed, ordered, ...range }) => ({
    ...range,
    distinct: overflowed ? undefined : counts.size,
    values: [...counts]
      .filter(([value]) => String(value).length <= LONGEST_VALUE)
      .sort((a, b) => b[1] - a[1])
      .slice(0, Math.min(share(KEPT_VALUES), ordered ? MOST_KEPT_OTHERS : MOST_KEPT_TEXTS))
      .map(([value]) => value),
  }));
}

function count(tally: Tally, value: Value, countable: number): void {
  const seen = tally.counts.get(value);
  if (seen || tally.counts.size < countable) tally.counts.set(value, (seen ?? 0) + 1);
  else tally.overflowed = true;
  if (seen || !tally.ordered || typeof value === "boolean") return;
  // ISO dates and times are in order as text.
  if (tally.min === undefined || value < tally.min) tally.min = value;
  if (tally.max === undefined || value > tally.max) tally.max = value;
}
