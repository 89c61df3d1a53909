import type { Cell } from "../../../readers/reading.ts";
import type { StoredColumn } from "../../../tables/table.ts";
import { plural } from "../../../text/clean.ts";
import { formatCell } from "../present.ts";
import { listed, show, titleOf } from "./conditions.ts";
import type { Group, Measure, Plan } from "./plan.ts";
import { isCoded, isMeasure, isTime } from "./roles.ts";

export interface Wording {
  /** Plain text that says exactly what was calculated, so that the asker sees it if the question was misread. */
  sentence: string;
  /** Whether the rows are to follow it as a table. */
  withTable: boolean;
}

type PlanOf<Shape> = Extract<Plan, { shape: Shape }>;

const OPERATIONS = { sum: "total", avg: "average", median: "median", min: "lowest", max: "highest" };
const LONGEST_LIST = 10;

const said = (sentence: string): Wording => ({ sentence: `${sentence}.`, withTable: false });
const tabled = (title: string): Wording => ({ sentence: `${title}:`, withTable: true });

export const whereOf = ({ conditions }: Plan): string =>
  conditions.length > 0 ? ` where ${listed(conditions.map(({ words }) => words))}` : "";

/** Puts a plan's result, which has at least one row, into words. */
export function wordingOf(plan: Plan, rows: Cell[][]): Wording {
  const [first = []] = rows;
  switch (plan.shape) {
    case "figure":
      return said(figure(plan, first));
    case "share": {
      const { measure } = plan;
      const [percent = null, part = null, whole = null] = first;
      const of = measure.operation === "count" ? (measure.noun ?? "rows") : `the ${nameOf(measure)}`;
      return said(
        `The share of ${of}${whereOf(plan)} is ${percent}%: ${amount(measure, part)} of ${amount(measure, whole)}`,
      );
    }
    case "breakdown":
      return tabled(
        `The ${listed(plan.measures.map(nameOf))}${plan.group ? ` by ${groupName(plan.group)}` : ""}${whereOf(plan)}`,
      );
    case "ranking":
      return ranking(plan, rows);
    case "leading-rows":
      return leadingRows(plan, rows);
    case "end":
      return said(
        `In the file's ${plan.end} row${whereOf(plan)}, ${titleOf(plan.column)} is ${cell(first[0] ?? null, plan.column)}`,
      );
    case "cells":
      return cells(plan, rows);
  }
}

function figure(plan: PlanOf<"figure">, [value = null, used]: Cell[]): string {
  const { measure } = plan;
  const statement = `The ${nameOf(measure)}${whereOf(plan)} is ${amount(measure, value)}`;
  if (measure.operation === "count") return statement;
  const rows = plural(Number(used), "row");
  if (measure.operation === "distinct") return used === value ? statement : `${statement}, in ${rows}`;
  if (used === 1) return stated(plan, [`${titleOf(measure.column)} is ${amount(measure, value)}`]);
  return `${statement}, from ${rows}${isCoded(measure.column) ? ", taking its codes as numbers" : ""}`;
}

function ranking(plan: PlanOf<"ranking">, rows: Cell[][]): Wording {
  const { measure, group, order } = plan;
  const what = `${order.descending ? "highest" : "lowest"} ${nameOf(measure)}`;
  if (order.places > 1 || rows.length > LONGEST_LIST)
    return tabled(`The ${what} by ${groupName(group)}${whereOf(plan)}`);
  return said(`${leaders(rows, group)} the ${what}${whereOf(plan)}: ${amount(measure, rows[0]?.[1] ?? null)}`);
}

function leadingRows(plan: PlanOf<"leading-rows">, rows: Cell[][]): Wording {
  const { by, order, columns } = plan;
  const [column] = columns;
  const ends = isTime(by) ? ["earliest", "latest"] : ["lowest", "highest"];
  const what = `the ${ends[Number(order.descending)]} ${titleOf(by)}${whereOf(plan)}`;
  const value = cell(rows[0]?.[1] ?? null, by);
  if (!column || columns.length > 1 || order.places > 1 || rows.length > (isMeasure(column) ? 1 : LONGEST_LIST)) {
    return tabled(`The rows with ${what}`);
  }
  if (isMeasure(column))
    return said(`At ${what}, ${value}, ${titleOf(column)} is ${cell(rows[0]?.[0] ?? null, column)}`);
  return said(`${leaders(rows, { column })} ${what}: ${value}`);
}

/** `South has`, or `North and South tie for`. A number alone would not say what it is. */
function leaders(rows: Cell[][], group: Group): string {
  const labels = [...new Set(rows.map(([label = null]) => cell(label, group.column)))];
  const speaksForItself =
    rows.every(([label]) => typeof label === "string" && /^\p{L}/u.test(label)) || group.column.valueLabels;
  if (labels.length > 1) return `${speaksForItself ? "" : `By ${groupName(group)}, `}${listed(labels)} tie for`;
  return `${speaksForItself ? "" : `The ${groupName(group)} `}${labels} has`;
}

function cells(plan: PlanOf<"cells">, rows: Cell[][]): Wording {
  const { columns, label } = plan;
  const values = (label ? rows[0]?.slice(1) : rows[0]) ?? [];
  if (rows.length === 1)
    return said(
      stated(
        plan,
        columns.map((one, c) => `${titleOf(one)} is ${cell(values[c] ?? null, one)}`),
      ),
    );
  const [column, ...others] = columns;
  if (!column || others.length > 0) return tabled(`The rows${whereOf(plan)}`);
  if (label || rows.length > LONGEST_LIST) return tabled(`${titleOf(column)}${whereOf(plan)}`);
  return said(`${titleOf(column)}${whereOf(plan)}: ${listed(rows.map(([value = null]) => cell(value, column)))}`);
}

function stated(plan: Plan, facts: string[]): string {
  const where = whereOf(plan).replace(" where", "Where");
  return where ? `${where}, ${listed(facts)}` : listed(facts);
}

const cell = (value: Cell, column: StoredColumn): string => (value === null ? "blank" : show(value, column));

const groupName = ({ column, unit }: Group): string => unit ?? titleOf(column);

function nameOf(measure: Measure): string {
  if (measure.operation === "count") return `number of ${measure.noun ?? "rows"}`;
  const title = titleOf(measure.column);
  if (measure.operation === "distinct") return `number of different ${measure.noun ?? `${title} values`}`;
  if (isTime(measure.column)) return `${measure.operation === "max" ? "latest" : "earliest"} ${title}`;
  const word = OPERATIONS[measure.operation];
  return title.toLowerCase().startsWith(word) ? title : `${word} ${title}`;
}

function amount(measure: Measure, value: Cell): string {
  if (measure.operation === "count" || measure.operation === "distinct") return formatCell(value);
  return cell(value, { ...measure.column, valueLabels: undefined });
}
