// Decides what a request asks for. Every step gives nothing rather than guess.
import type { StoredColumn } from "../../../tables/table.ts";
import { cells } from "./cells.ts";
import type { Condition } from "./conditions.ts";
import { extreme, firstOrLast } from "./extremes.ts";
import { AGGREGATES, countOf, measureOf } from "./measure.ts";
import { ENDS, EXTREMES } from "./phrases.ts";
import type { Measure, Plan, Shape } from "./plan.ts";
import { askedColumn, asksForOne, has, type Request, type Target, within } from "./request.ts";
import {
  canBeAdded,
  isFlow,
  isMeasure,
  isRankable,
  isTime,
  isUnique,
  isYear,
  only,
  overlapping,
  surnameOf,
  unitColumn,
  WHOLE,
  wordsOf,
} from "./roles.ts";

export function interpret(request: Request): Plan | undefined {
  const found = withSurnames(countsOnce(shapeOf(request), request), request);
  const shape = found && !mayMeanTotals(found, request) ? inOneCurrency(found, request) : undefined;
  return shape && { ...shape, conditions: request.conditions, tentative: isTentative(shape, request) };
}

function shapeOf(request: Request): Shape | undefined {
  if (has(request, ...ENDS)) return firstOrLast(request);
  if (has(request, ...EXTREMES) && !request.group) return extreme(request);
  if (request.places !== undefined) return undefined;
  if (has(request, "share")) return share(request);
  if (asksForOne(request)) return cells(request);
  if (request.group || has(request, "breakdown")) return breakdown(request);
  return figure(request) ?? cells(request);
}

/** One measure, or several of one kind joined by "and" or "versus". */
function measuresOf(request: Request, targets: Target[]): Measure[] | undefined {
  const joined = has(request, "and", "or");
  if (targets.length > 1 !== joined || (joined && !targets.every(({ column }) => isMeasure(column)))) return undefined;
  const measures = (targets.length > 0 ? targets : [undefined]).map((target) => measureOf(request, target));
  return measures.every((measure) => measure !== undefined) ? measures : undefined;
}

function figure(request: Request): Shape | undefined {
  const { conditions, targets } = request;
  const measures = within(request, ...AGGREGATES, "and", "or") ? measuresOf(request, targets) : undefined;
  const [measure] = measures ?? [];
  if (!measures || !measure || (has(request, "distinct") && !has(request, "count"))) return undefined;
  const counts = measure.operation === "count" || measure.operation === "distinct";
  if (counts && conditions.length + targets.length === 0 && !has(request, "rows")) return undefined;
  // "Revenue in North and South" asks for each, unless it asks for them together.
  const several = only(conditions.filter(({ kind }) => kind === "choice"));
  const group = several && !has(request, "sum") && !counts ? { column: several.column } : undefined;
  return group || measures.length > 1 ? { shape: "breakdown", measures, group } : { shape: "figure", measure };
}

function breakdown(request: Request): Shape | undefined {
  const [group, ...targets] = request.group ? [request.group, ...request.targets] : request.targets;
  if (!group) return undefined;
  const extremeWord = only((["highest", "lowest"] as const).filter((word) => has(request, word)));
  if (extremeWord) {
    const column = within(request, extremeWord, "by", "per") ? only(targets)?.column : undefined;
    const operation = extremeWord === "highest" ? "max" : "min";
    return column && isRankable(column) ? { shape: "breakdown", group, measures: [{ operation, column }] } : undefined;
  }
  if (!within(request, ...AGGREGATES, "by", "per", "breakdown", "and", "or")) return undefined;

  const oneARow = !group.unit && isUnique(group.column, request.table);
  const bare = !has(request, ...AGGREGATES);
  if (bare && oneARow && targets.length > 0) {
    return { shape: "cells", columns: targets.map(({ column }) => column), label: group.column };
  }
  const measures = (bare && unsaidCount(request, targets)) || measuresOf(request, targets);
  const [measure] = measures ?? [];
  if (measure?.operation === "avg" && group.follows === "per") {
    if (oneARow && measures?.length === 1) return { shape: "figure", measure };
    // "Average revenue per month" is the mean of the months' totals, which takes two groupings.
    if (isFlow(measure.column)) return undefined;
  }
  return measures && { shape: "breakdown", measures, group };
}

/** "Orders by region" says nothing of counting, but what it names is a kind of thing. */
function unsaidCount(request: Request, [target, ...others]: Target[]): Measure[] | undefined {
  // In `emissions.csv` with a column `Emissions`, the word is not the rows.
  const namesAmount = request.table.columns.some(
    (column) => isMeasure(column) && wordsOf(column) === request.rows?.toLowerCase(),
  );
  const isThing = target ? !isMeasure(target.column) : has(request, "rows", "breakdown") && !namesAmount;
  const measure = isThing && others.length === 0 ? countOf(request, target) : undefined;
  return measure && [measure];
}

function share(request: Request): Shape | undefined {
  const [target, ...others] = request.targets;
  // With two conditions it is unclear which of them is the whole.
  if (request.conditions.length !== 1 || request.group || others.length > 0 || target?.unit) return undefined;
  if (!within(request, "share", "sum")) return undefined;
  if (target && canBeAdded(target.column))
    return { shape: "share", measure: { operation: "sum", column: target.column } };
  const measure = countOf(request, target);
  return measure?.operation === "count" ? { shape: "share", measure } : undefined;
}

const measuresIn = (shape: Shape): Measure[] =>
  "measure" in shape ? [shape.measure] : "measures" in shape ? shape.measures : [];

/** Gives nothing for a sum over rows that hold one another. */
function countsOnce(shape: Shape | undefined, { table, conditions }: Request): Shape | undefined {
  const group = shape && "group" in shape && !shape.group?.unit ? shape.group?.column : undefined;
  const isFixed = (column: StoredColumn): boolean =>
    column === group || conditions.some((one) => one.column === column && (picksOne(one) || leavesOutWhole(one)));
  const summed = (shape ? measuresIn(shape) : []).flatMap((one) => (one.operation === "sum" ? one.column : []));
  return summed.flatMap((column) => overlapping(column, table)).every(isFixed) ? shape : undefined;
}

/** One value, or a period that is no longer than the step from one of the column's dates to the next. */
function picksOne({ column, values, days = Number.POSITIVE_INFINITY }: Condition): boolean {
  const monthly = new Set(column.values.map((date) => `${date}`.slice(0, 7))).size === column.values.length;
  return values?.length === 1 || days === 1 || days <= (isYear(column) ? 366 : monthly ? 31 : 0);
}

const leavesOutWhole = ({ kind, words }: Condition): boolean =>
  kind === "negation" && WHOLE.test(words.split(" is not ").at(-1) ?? "");

/** A first name alone doesn't say who, and may be that of several. */
function withSurnames(shape: Shape | undefined, request: Request): Shape | undefined {
  const surname = request.asks === "who" ? surnameOf(askedColumn(request), request.table) : undefined;
  if (!shape || !surname || request.targets.some(({ column }) => !isMeasure(column) && !isTime(column))) return shape;
  return "columns" in shape ? { ...shape, columns: [...shape.columns, surname] } : undefined;
}

/** "Which regions have revenue over 1,000?" is likely about each region's total, and not about single rows. */
function mayMeanTotals(shape: Shape, { conditions, table }: Request): boolean {
  const counted = shape.shape === "figure" && shape.measure.operation === "distinct" ? [shape.measure.column] : [];
  const [thing, ...others] = shape.shape === "cells" ? shape.columns : counted;
  if (!thing || others.length > 0 || isMeasure(thing) || isUnique(thing, table)) return false;
  return conditions.some(({ column, kind }) => isFlow(column) && (kind === "bound" || kind === "range"));
}

/** Amounts in several currencies are given for each, and never added up or ranked. */
function inOneCurrency(shape: Shape, { table, conditions }: Request): Shape | undefined {
  const currency = unitColumn(table);
  if (!currency || conditions.some(({ column, values }) => column === currency && values?.length === 1)) return shape;
  const measures = measuresIn(shape);
  const columns =
    "by" in shape ? [shape.by] : measures.flatMap((measure) => ("column" in measure ? measure.column : []));
  if (!columns.some(isMeasure)) return shape;
  const group = shape.shape === "breakdown" ? shape.group?.column : undefined;
  const regroups = (shape.shape === "figure" || shape.shape === "breakdown") && (group ?? currency) === currency;
  return regroups ? { shape: "breakdown", measures, group: { column: currency } } : undefined;
}

/** Nothing in it is surely about rows: it has no condition, and no word that asks for a calculation. */
function isTentative(shape: Shape, request: Request): boolean {
  if (request.conditions.length > 0 || request.group) return false;
  if (shape.shape === "cells") return !has(request, "distinct");
  if (shape.shape !== "figure") return shape.shape === "end";
  const { measure } = shape;
  if (measure.operation === "sum")
    return !has(request, "sum") && !(isFlow(measure.column) && has(request, "count", "how-much"));
  // "What is the maximum amount?" may well be after a rule, and "amount" only part of a header.
  return measure.operation !== "count" && request.targets.some(({ loose }) => loose) && has(request, ...EXTREMES);
}
