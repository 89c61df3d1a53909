// What a row looks like, taken by itself or beside a few others.
import type { Cell } from "../../reading.ts";
import { parseDate } from "../cells/dates.ts";
import { isValue, isWords } from "../cells/kind.ts";

const YEAR = /^(?:1[89]|2[01])\d\d$/;

/** The columns in which these rows have more values than words. */
export function valueColumns(rows: Cell[][]): number[] {
  const lead: number[] = [];
  for (const cells of rows) {
    cells.forEach((cell, c) => {
      if (cell !== null) lead[c] = (lead[c] ?? 0) + Number(isValue(cell)) - Number(isWords(cell));
    });
  }
  return lead.flatMap((balance, c) => (balance > 0 ? [c] : []));
}

/** Whether a row's values are two or more years, or three or more dates, in order, as over a report's columns. */
export function isTimeline(cells: Cell[]): boolean {
  const values = cells.filter(isValue).map(String);
  if (values.every((value) => YEAR.test(value))) return values.length >= 2 && (inOrder(values) || repeats(values));
  const dates = values.map((value) => parseDate(value));
  if (values.length < 3 || !dates.every(Boolean)) return false;
  return (["dayFirst", "monthFirst"] as const).some((order) => inOrder(dates.map((date) => date?.[order] ?? "")));
}

export const isYear = (cell: Cell | undefined): boolean => YEAR.test(String(cell));

/** Whether a row could name columns: it has words, and no values but for a timeline. */
export function isLabels(cells: Cell[]): boolean {
  return cells.some(isValue) ? isTimeline(cells) : cells.some(isWords);
}

export function sameCells(a: Cell[], b: Cell[]): boolean {
  return (a.length > b.length ? a : b).every((_, c) => (a[c] ?? null) === (b[c] ?? null));
}

function inOrder(values: string[]): boolean {
  const steps = values.slice(1).map((value, i) => value.localeCompare(values[i] ?? ""));
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

/** The same few years under each of several groups. */
function repeats(values: string[]): boolean {
  const period = new Set(values).size;
  return period > 1 && period < values.length && values.every((value, i) => value === values[i % period]);
}
