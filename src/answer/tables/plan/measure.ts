import { isNumeric, type StoredColumn } from "../../../tables/table.ts";
import type { Keyword } from "./phrases.ts";
import type { Measure } from "./plan.ts";
import { has, type Request, type Target } from "./request.ts";
import {
  canBeAdded,
  holdsAmounts,
  isCoded,
  isFlow,
  isMeasure,
  isMoney,
  isRunning,
  isTime,
  isUnique,
  mainMeasure,
  wordsOf,
  yesValues,
} from "./roles.ts";

export const AGGREGATES: Keyword[] = ["count", "how-much", "sum", "avg", "median", "distinct"];

const COUNTING: (Keyword | undefined)[] = ["count", "distinct", "sum"];

/** What is to be calculated, from the request's operation words and the target that they apply to. */
export function measureOf(request: Request, target: Target | undefined): Measure | undefined {
  if (target?.unit) return undefined;
  const averages = has(request, "avg", "median");
  const countsThings = has(request, "distinct") || (has(request, "count") && !(target && isMeasure(target.column)));
  if (countsThings && !averages) {
    return (target ? COUNTING.includes(target.follows) : has(request, "count")) ? countOf(request, target) : undefined;
  }
  // "How much in March" and "the average order" name no column.
  const hasSubject = has(request, "rows") || request.conditions.length > 0 || request.group !== undefined;
  const implied = has(request, "how-much") || (has(request, "sum", "avg", "median") && hasSubject);
  const column = target?.column ?? (implied ? mainMeasure(request.table) : undefined);
  if (!column) return undefined;
  if (averages) return averageOf(request, column);
  // "The average price in 2024" still asks for one number when the header is `Average price`.
  const saysAverage =
    /^(average|avg|mean) /i.test(target?.said ?? "") && isMeasure(column) && !has(request, ...AGGREGATES);
  return saysAverage ? { operation: "avg", column } : sumOf(request, column);
}

function averageOf(request: Request, column: StoredColumn): Measure | undefined {
  if (has(request, "sum", "distinct") || (has(request, "avg") && has(request, "median"))) return undefined;
  // Codes have a mean when they are a scale, and the asker knows whether they are.
  const numeric = isMeasure(column) || (isNumeric(column) && isCoded(column));
  return numeric ? { operation: has(request, "avg") ? "avg" : "median", column } : undefined;
}

/** The less the question says that it wants a sum, the surer it must be that the column is made for one. */
function sumOf(request: Request, column: StoredColumn): Measure | undefined {
  // "The total cost" is not the sum of `Unit cost`.
  if (request.targets.some(({ loose }) => loose) && /^unit |\bper\b/.test(wordsOf(column))) return undefined;
  if ((has(request, "count") && isMoney(column)) || isRunning(column, request.table)) return undefined;
  const fits = has(request, "sum") ? isMeasure : has(request, "count", "how-much") ? canBeAdded : isFlow;
  return fits(column) ? { operation: "sum", column } : undefined;
}

/** Counts rows, or the different things in a column: "how many customers". */
export function countOf({ table, noun: rowNoun }: Request, target: Target | undefined): Measure | undefined {
  if (!target) return { operation: "count", noun: rowNoun };
  const { column, unit, loose, follows, said = "" } = target;
  // In "how many are happy", `happy` is an answer that people gave, and not what is counted.
  const isAnswer = yesValues(column).length > 0 || (isCoded(column) && follows !== "distinct");
  if (unit || loose || isAnswer || holdsAmounts(column)) return undefined;
  // "Establishments" are not the years of `Established`.
  if (isTime(column) && !/\b(year|season|date|day)s?$/i.test(said)) return undefined;
  const noun = said.endsWith("s") ? said : undefined;
  const oneARow = isUnique(column, table) && column.nulls === 0;
  return oneARow ? { operation: "count", noun } : { operation: "distinct", column, noun };
}
