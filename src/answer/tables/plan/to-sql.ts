import pg from "pg";
import { isDated, ROW_NUMBER, type StoredColumn, type StoredTable } from "../../../tables/table.ts";
import { amountOf } from "./conditions.ts";
import type { TimeUnit } from "./mention.ts";
import type { Group, Measure, Order, Plan } from "./plan.ts";
import { isMeasure, wordsOf } from "./roles.ts";

const FORMATS: Record<Exclude<TimeUnit, "week">, string> = {
  year: "YYYY",
  quarter: 'YYYY "Q"Q',
  month: "YYYY-MM",
  day: "YYYY-MM-DD",
};
const ALIASES = {
  distinct: "different",
  sum: "total",
  avg: "average",
  median: "median",
  min: "lowest",
  max: "highest",
};

/** The query for a plan, written to be read: it is shown in the citation. */
export function toSql(plan: Plan, table: StoredTable): string {
  const tests = plan.conditions.map(({ sql }) => sql);
  const from = (...more: string[]): string => {
    const all = [...tests, ...more];
    return `from ${table.name}${all.length > 0 ? ` where ${all.join(" and ")}` : ""}`;
  };
  switch (plan.shape) {
    case "figure": {
      const { measure } = plan;
      const basis = measure.operation === "count" ? "" : `, count(${amountOf(measure.column)}) as rows_used`;
      return `select ${aggregate(measure)} as ${alias(measure)}${basis} ${from()}`;
    }
    case "share": {
      const whole = aggregate(plan.measure);
      const part = `coalesce(${whole} filter (where ${tests.join(" and ")}), 0)`;
      // A row that leaves the column blank is neither in the part nor outside it.
      const answered = plan.conditions.flatMap(({ column, values }) =>
        values && column.nulls > 0 ? ` where ${column.name} is not null` : [],
      );
      return `select round(100.0 * ${part} / nullif(${whole}, 0), 1) as percent, ${part} as part, ${whole} as whole from ${table.name}${answered.join("")}`;
    }
    case "breakdown": {
      const { group, measures } = plan;
      return `${select(group, measures)} ${from()}${group ? ` ${groupBy(group)} order by ${groupOrder(group)}` : ""}`;
    }
    case "ranking": {
      const known = `${plan.group.column.name} is not null`;
      const having = `having ${aggregate(plan.measure)} is not null`;
      return `${select(plan.group, [plan.measure])} ${from(known)} ${groupBy(plan.group)} ${having} ${leading("2", plan.order)}`;
    }
    case "leading-rows":
      return `select ${names([...plan.columns, plan.by])} ${from(`${amountOf(plan.by)} is not null`)} ${leading(plan.by.name, plan.order)}`;
    case "end":
      return `select ${plan.column.name} ${from()} order by ${ROW_NUMBER}${plan.end === "last" ? " desc" : ""} limit 1`;
    case "cells": {
      const [first] = plan.columns;
      if (first && plan.columns.length === 1 && !plan.label && !isMeasure(first)) {
        return `select ${first.name} ${from(`${first.name} is not null`)} group by 1 order by min(${ROW_NUMBER})`;
      }
      return `select ${names(plan.label ? [plan.label, ...plan.columns] : plan.columns)} ${from()}`;
    }
  }
}

const names = (columns: StoredColumn[]): string => columns.map(({ name }) => name).join(", ");

function aggregate(measure: Measure): string {
  if (measure.operation === "count") return "count(*)";
  const { operation, column } = measure;
  const amount = amountOf(column);
  if (operation === "distinct") return `count(distinct ${variesInCase(column) ? `lower(${column.name})` : amount})`;
  if (operation === "median") return `percentile_cont(0.5) within group (order by ${amount})`;
  // Two decimals would turn the mean of small numbers into 0.
  const decimals = Math.max(Math.abs(Number(column.min)), Math.abs(Number(column.max))) > 1 ? 2 : 6;
  return operation === "avg" ? `round(avg(${amount}), ${decimals})` : `${operation}(${amount})`;
}

function alias(measure: Measure): string {
  if (measure.operation === "count") return "count";
  const name = `${ALIASES[measure.operation]}_${measure.column.name}`;
  return /^\w+$/.test(name) ? name : pg.escapeIdentifier(name);
}

function select(group: Group | undefined, measures: Measure[]): string {
  const figures = measures.map((measure) => `${aggregate(measure)} as ${alias(measure)}`);
  return `select ${[...(group ? [groupKey(group)] : []), ...figures].join(", ")}`;
}

/** `Sales` and `sales` are one department. In a short code, capitals may be what tells two apart. */
function variesInCase({ values }: StoredColumn): boolean {
  const words = values.map(String).filter((value) => /^\D{3,}$/.test(value));
  return new Set(words.map((word) => word.toLowerCase())).size < words.length;
}

const groupBy = ({ column }: Group): string => `group by ${variesInCase(column) ? `lower(${column.name})` : "1"}`;

function groupKey({ column, unit }: Group): string {
  const { name } = column;
  if (variesInCase(column)) return `mode() within group (order by ${name}) as ${name}`;
  if (unit === "week") return `date_trunc('week', ${name})::date as week`;
  return unit ? `to_char(${name}, '${FORMATS[unit]}') as ${unit}` : name;
}

/** Dates and scales go in their own order, named months in the file's, and the rest from the largest down. */
function groupOrder({ column }: Group): string {
  if (isDated(column) || column.type !== "text") return "1";
  return /\b(month|quarter|week|day|weekday|period|year)$/.test(wordsOf(column))
    ? `min(${ROW_NUMBER})`
    : "2 desc nulls last, 1";
}

function leading(key: string, { descending, places }: Order): string {
  return `order by ${key}${descending ? " desc" : ""} fetch first ${places} rows with ties`;
}
