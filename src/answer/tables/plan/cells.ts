import type { StoredColumn } from "../../../tables/table.ts";
import type { Shape } from "./plan.ts";
import { askedColumn, asksForOne, has, type Request, within } from "./request.ts";
import { isMeasure, isMoney, isPlace, isTime, labelColumn, only } from "./roles.ts";

export const WHOLE_ROW_COLUMNS = 8;

/** Requests for what some rows say, with nothing to calculate. */
export function cells(request: Request): Shape | undefined {
  const { table, targets, conditions, asks } = request;
  if (request.group || targets.some(({ unit }) => unit)) return undefined;
  if (!within(request, "and", "distinct", "how-much", "count")) return undefined;
  const columns = targets.map(({ column }) => column);
  if (has(request, "how-much", "count") && !(columns.length > 0 && columns.every(isMeasure))) return undefined;
  if (has(request, "count") && columns.some(isMoney)) return undefined;
  // Two columns with no "and" between them are related in some way that the question's words didn't carry over.
  if (columns.length > 1 !== has(request, "and")) return undefined;
  if (conditions.length === 0 && !isForAWholeColumn(request)) return undefined;

  if (asksForOne(request)) {
    const fits = asks === "when" ? isTime : asks === "where" ? isPlace : ({ type }: StoredColumn) => type === "text";
    const asked = columns.length > 0 ? only(columns) : askedColumn(request);
    return asked && fits(asked) ? { shape: "cells", columns: [asked] } : undefined;
  }
  if (columns.length === 0) {
    const whole: Shape = { shape: "cells", columns: table.columns.slice(0, WHOLE_ROW_COLUMNS) };
    return asks && has(request, "rows") ? whole : undefined;
  }
  const fixed = conditions.filter(({ values }) => values?.length === 1).map(({ column }) => column);
  if (columns.some((column) => fixed.includes(column))) return undefined;
  const several = conditions.find(({ column, values = [] }) => values.length > 1 && !columns.includes(column))?.column;
  const label = several ?? (columns.some(isMeasure) ? labelColumn(table, [...columns, ...fixed]) : undefined);
  return { shape: "cells", columns, label };
}

/** "List the regions" and "what products are there" are; "what is the price" has left out of what. */
function isForAWholeColumn(request: Request): boolean {
  const { targets, asks, table } = request;
  if (targets.length === 0 || targets.some(({ loose }) => loose)) return false;
  const plural = targets.every(({ said, column }) => said?.endsWith("s") && !isMeasure(column));
  return asks === "list" || has(request, "distinct") || (asks !== undefined && plural) || table.rowCount === 1;
}
