import { DAY_MS, isoTime, type TimeType } from "../calendar.ts";
import { checkTableSize } from "../limits.ts";
import type { Cell, Column, Table } from "../reading.ts";
import { columnWarnings, type Remark } from "../remarks.ts";
import { tidy } from "../spreadsheets/cells/text.ts";

/** A value that the file holds, but declares to mean "no answer". */
export const DECLARED_MISSING = Symbol("declared missing");

export type Value = Cell | typeof DECLARED_MISSING;

/** A column as a statistics program keeps it. */
export interface Variable {
  name: string;
  type: "number" | "text" | "boolean" | TimeType;
  /** Dates and times are milliseconds since 1970, and a time of day since midnight. NaN is missing. */
  at(row: number): Value;
  label?: string | undefined;
  valueLabels?: [code: string | number, meaning: string][] | undefined;
  unit?: string | undefined;
  remark?: string | undefined;
}

export interface Dataset {
  title?: string;
  rowCount: number;
  variables: Variable[];
  notes: string[];
}

export function toTable(
  name: string,
  { rowCount, variables, notes, ...title }: Dataset,
): { table: Table; warnings: string[] } {
  checkTableSize(name, rowCount, variables.length);
  const plans = variables.map((variable) => plan(variable, rowCount));
  const rows = {
    length: rowCount,
    *[Symbol.iterator]() {
      for (let row = 0; row < rowCount; row++) yield plans.map(({ read }) => read(row));
    },
  };
  return {
    table: {
      ...title,
      columns: plans.map(({ column }) => column),
      rows,
      notes: notes.flatMap((note) => tidy(note) ?? []),
      totals: [],
    },
    warnings: columnWarnings(plans.map(({ column, remarks }) => ({ header: column.header, remarks }))),
  };
}

function plan(variable: Variable, rowCount: number): { column: Column; read(row: number): Cell; remarks: Remark[] } {
  const { type, at } = variable;
  const remarks = new Set(variable.remark ? [variable.remark] : []);
  let [whole, withinDay] = [true, true];
  for (let row = 0; row < rowCount; row++) {
    const value = at(row);
    if (value === DECLARED_MISSING) remarks.add("values that the file declares as missing were read as blank");
    if (typeof value !== "number" || Number.isNaN(value)) continue;
    if (!Number.isFinite(value)) remarks.add("infinite values were read as blank");
    else if (type === "number") whole &&= Number.isSafeInteger(value);
    else if (type === "time") withinDay &&= value >= 0 && Math.round(value) < DAY_MS;
    else if (!isoTime("date", value)) remarks.add("dates outside the years 1 to 9999 were read as blank");
  }
  if (!withinDay) {
    const seconds = (value: Value): Value => (typeof value === "number" ? value / 1000 : value);
    return plan({ ...variable, type: "number", unit: "seconds", at: (row) => seconds(at(row)) }, rowCount);
  }

  const label = tidy(variable.label ?? "");
  const valueLabels = variable.valueLabels?.map(([code, meaning]) => [tidy(String(code)) ?? "", tidy(meaning) ?? ""]);
  const column: Column = {
    header: tidy(variable.name) ?? "",
    type: type === "number" && whole ? "integer" : type,
    ...(label && { label }),
    ...(valueLabels?.length && { valueLabels: Object.fromEntries(valueLabels) }),
    ...(variable.unit && { unit: variable.unit }),
  };
  return { column, read: (row) => toCell(type, at(row)), remarks: [...remarks].map((text) => ({ text })) };
}

export function toCell(type: Variable["type"], value: Value): Cell {
  if (typeof value === "string") return tidy(value);
  if (typeof value !== "number") return value === DECLARED_MISSING ? null : value;
  if (type === "date" || type === "timestamp" || type === "time") return isoTime(type, value);
  return Number.isFinite(value) ? value : null;
}

/** A variable whose numbers count time in some other way than milliseconds since 1970. */
export function counting(
  type: TimeType,
  at: Variable["at"],
  toMilliseconds: (count: number) => number,
): Pick<Variable, "type" | "at"> {
  return {
    type,
    at(row) {
      const value = at(row);
      return typeof value === "number" ? toMilliseconds(value) : value;
    },
  };
}
