import { checkTableSize } from "../limits.ts";
import type { Cell, Column, Table } from "../reading.ts";
import { columnWarnings, named, quoted } from "../remarks.ts";
import { type ColumnPlan, planColumns } from "./cells/column-plan.ts";
import { isWords } from "./cells/kind.ts";
import { newSurvey, observe, type Survey } from "./cells/survey.ts";
import { tidy } from "./cells/text.ts";
import { impliedGroups, withGroups } from "./layout/groups.ts";
import type { Heading } from "./layout/header.ts";
import { groupHeads } from "./layout/outline.ts";
import { confirmTotals, type Suspect, saysAverage, totalLabel } from "./layout/totals.ts";
import { rowNumbers, type Sheet } from "./sheet.ts";

export interface Built {
  table: Table;
  warnings: string[];
}

/** With more rows than this that say "total", the word is a category of the data, to be filtered on. */
const MAX_TOTALS = 100;
/** Up to this length, a first or last row of any name is tried as a total. */
const MAX_REPORT_ROWS = 5_000;

/** Types the columns of records whose headers are known. Every record is a row. */
export function tableFromRecords(name: string, headers: string[], records: Cell[][]): Built {
  checkTableSize(name, records.length, headers.length);
  const rows = records.map((cells) => cells.map((cell) => (typeof cell === "string" ? tidy(cell) : cell)));
  const sheet: Sheet = { length: rows.length, row: (i) => rows[i] ?? [] };
  const headings = headers.map((header) => ({ header: tidy(header) ?? "" }));
  const body = [...rows.keys()];
  const surveys = survey(sheet, body, headings.map(newSurvey));
  return assemble(sheet, headings, surveys, body, []);
}

/** Types the columns of a table in a sheet, and sets its totals apart. `body` is its rows. */
export function buildTable(name: string, sheet: Sheet, headings: Heading[], body: number[]): Built {
  const labelled = body.filter((row) => totalLabel(sheet.row(row)));
  const suspects = findSuspects(sheet, body, labelled.length > MAX_TOTALS ? [] : labelled);
  // "Total" under a column of years must not make text of it, so the suspects are surveyed only once cleared.
  const held = new Set(suspects.filter(({ label }) => label).map(({ row }) => row));
  const surveys = survey(
    sheet,
    body.filter((row) => !held.has(row)),
    headings.map(newSurvey),
  );
  checkTableSize(name, body.length, surveys.length);

  const plans = planColumns([], surveys, sheet.separator);
  const numeric = [...plans.entries()].filter(([, { type }]) => type === "integer" || type === "number");
  const hasLabels = plans.some(({ type }, c) => type !== "integer" && type !== "number" && surveys[c]?.seen.size);
  const tried = suspects.filter(({ label }) => label || hasLabels);
  const numbersOf = (row: number): number[] => {
    const cells = sheet.row(row);
    return numeric.map(([c, plan]) => Number(read(plan, cells[c])));
  };
  const totals = tried.length > 0 ? confirmTotals(body, tried, numbersOf) : new Set<number>();
  const last = body.at(-1) ?? 0;
  if (totals.size === 1 && totals.has(last) && body.length <= MAX_REPORT_ROWS)
    for (const row of groupHeads(body.slice(0, -1), numbersOf(last), numbersOf)) totals.add(row);
  survey(
    sheet,
    [...held].filter((row) => !totals.has(row)),
    surveys,
  );

  const totalRows = [...totals].sort((a, b) => a - b);
  const implied = impliedGroups(sheet, headings, body, totals);
  const { table, warnings } = assemble(
    withGroups(sheet, implied),
    headings,
    surveys,
    body.filter((row) => !totals.has(row)),
    totalRows,
  );
  if (implied.size > 0)
    warnings.push(
      `A blank in the first column was read as the group named above it: ${named("row", rowNumbers([...implied.keys()]))}.`,
    );
  if (totals.size > 0)
    warnings.push(
      `Totals are kept apart, so that sums don't count them twice: ${named("row", rowNumbers(totalRows))}.`,
    );
  const kept = labelled.filter((row) => !totals.has(row) && !saysAverage(totalLabel(sheet.row(row))));
  if (kept[0] !== undefined && numeric.length > 0) {
    const label = quoted(totalLabel(sheet.row(kept[0])));
    table.notes.push(`Rows such as ${label} may be totals of other rows.`);
    warnings.push(`A sum counts ${named("row", rowNumbers(kept))} as data, although ${label} suggests a total.`);
  }
  return { table, warnings };
}

function findSuspects(sheet: Sheet, body: number[], labelled: number[]): Suspect[] {
  const ends = [body[0], body.at(-1)].filter((row) => row !== undefined);
  const suspects = [...new Set([...labelled, ...ends])].map((row): Suspect => {
    const cells = sheet.row(row);
    const label = labelled.includes(row) ? totalLabel(cells) : undefined;
    return { row, label, words: cells.filter((cell, c) => isWords(cell) || (c === 0 && cell !== null)).length };
  });
  return suspects.filter(({ label, words }) => label || words === 0 || body.length <= MAX_REPORT_ROWS);
}

function survey(sheet: Sheet, rows: number[], surveys: Survey[]): Survey[] {
  for (const row of rows) {
    sheet.row(row).forEach((cell, c) => {
      if (cell === null) return;
      while (surveys.length <= c) surveys.push(newSurvey());
      observe(surveys[c] as Survey, cell, row);
    });
  }
  return surveys;
}

const read = (plan: ColumnPlan, cell: Cell | undefined): Cell =>
  cell === null || cell === undefined ? null : plan.read(cell);

function assemble(sheet: Sheet, headings: Heading[], surveys: Survey[], body: number[], totals: number[]): Built {
  const plans = planColumns(
    headings.map(({ header }) => header),
    surveys,
    sheet.separator,
  );
  const kept = [...plans.entries()].filter(([c, { header }]) => header || surveys[c]?.seen.size);
  const columns = kept.map(([c, { header, type, unit }]): Column => {
    const format = type === "integer" || type === "number" ? sheet.format?.(body, c) : {};
    return { header, type, ...format, ...headings[c], ...(unit && { unit }) };
  });
  const convert = (row: number): Cell[] => {
    const cells = sheet.row(row);
    return kept.map(([c, plan]) => read(plan, cells[c]));
  };
  const rows = {
    length: body.length,
    *[Symbol.iterator]() {
      for (const row of body) yield convert(row);
    },
  };
  const table = { columns, rows, notes: [], totals: totals.map(convert) };
  return { table, warnings: columnWarnings(kept.map(([, plan]) => plan)) };
}
