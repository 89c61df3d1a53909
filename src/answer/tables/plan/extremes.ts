// Requests for the highest, the lowest, the first and the last.
import type { StoredColumn } from "../../../tables/table.ts";
import { WHOLE_ROW_COLUMNS } from "./cells.ts";
import { AGGREGATES, countOf } from "./measure.ts";
import { ENDS, EXTREMES } from "./phrases.ts";
import type { Group, Order, Shape } from "./plan.ts";
import { askedColumn, asksForOne, has, type Request, type Target, within } from "./request.ts";
import {
  canBeAdded,
  isAveraged,
  isFlow,
  isMeasure,
  isRankable,
  isTime,
  isUnique,
  labelColumn,
  mainMeasure,
  only,
} from "./roles.ts";

/** "The most orders" and "the highest number of orders" count or add up; "the highest price" need not. */
const byAmount = (request: Request): boolean => has(request, "most", "fewest", "count");

export function extreme(request: Request): Shape | undefined {
  const { table, targets } = request;
  const direction = only(EXTREMES.filter((word) => has(request, word)));
  if (!direction || !within(request, direction, ...AGGREGATES)) return undefined;
  const order = { descending: direction !== "lowest" && direction !== "fewest", places: request.places ?? 1 };
  if (direction === "commonest") {
    const group = within(request, direction) && only(targets);
    return group ? { shape: "ranking", measure: { operation: "count" }, group, order } : undefined;
  }

  const named = targets.find((target) => isContestant(target, request));
  const group = named ?? impliedGroup(request);
  if (asksForOne(request) && (!group || (named && named.column !== askedColumn(request)))) return undefined;
  const [measured, ...others] = targets.filter((target) => target !== named);
  if (others.length > 0) return undefined;

  const counts = measured ? !isMeasure(measured.column) : byAmount(request);
  if (counts) return group && mostNumerous(request, group, measured, order);
  const column = measured?.column ?? mainMeasure(table);
  if (!column || !isRankable(column)) return undefined;
  if (group) return leadingGroup(request, group, column, order);
  // "Which tier is used the most" doesn't ask for the highest tier.
  return byAmount(request) && measured?.follows === "which" ? undefined : leadingValue(request, column, order);
}

/** In "which region has the most customers", regions compete and customers are counted. */
function isContestant({ column, unit, follows }: Target, request: Request): boolean {
  const counted = byAmount(request) && follows !== undefined && follows !== "which" && follows !== "list";
  return (unit !== undefined || !isMeasure(column)) && !counted;
}

/** "Who sold the most?", or "which sold more, North or South?" */
function impliedGroup(request: Request): Group | undefined {
  const choice = only(request.conditions.filter(({ kind }) => kind === "choice"));
  const offersChoice = request.asks === "who" || (request.asks === "which" && !has(request, "highest", "lowest"));
  const column = (offersChoice ? choice?.column : undefined) ?? askedColumn(request);
  return column && { column };
}

function mostNumerous(request: Request, group: Group, counted: Target | undefined, order: Order): Shape | undefined {
  const hasSubject = counted !== undefined || has(request, "rows") || request.conditions.length > 0;
  // "Which client paid the most?" names nothing to count, and is likely about money.
  const saysWhat = counted !== undefined || request.noun !== undefined || has(request, "count");
  if (!saysWhat && mainMeasure(request.table)) return undefined;
  if (!byAmount(request) || !hasSubject || has(request, "avg", "median", "how-much")) return undefined;
  const measure = group.unit || !isUnique(group.column, request.table) ? countOf(request, counted) : undefined;
  return measure && { shape: "ranking", measure, group, order };
}

function leadingGroup(request: Request, group: Group, column: StoredColumn, order: Order): Shape | undefined {
  const adds = isFlow(column) || has(request, "sum") || (byAmount(request) && canBeAdded(column));
  const operation =
    (["avg", "median"] as const).find((word) => has(request, word)) ??
    (adds ? "sum" : isAveraged(column) ? "avg" : undefined);
  const repeated = group.unit || !isUnique(group.column, request.table);
  if (repeated && operation) return { shape: "ranking", measure: { operation, column }, group, order };
  return group.unit ? undefined : { shape: "leading-rows", columns: [group.column], by: column, order };
}

function leadingValue(request: Request, column: StoredColumn, order: Order): Shape | undefined {
  if (has(request, "sum", "avg", "median")) return undefined;
  if (order.places === 1 && !has(request, "rows")) {
    return { shape: "figure", measure: { operation: order.descending ? "max" : "min", column } };
  }
  const label = labelColumn(request.table, [column]);
  return { shape: "leading-rows", columns: label ? [label] : [], by: column, order };
}

export function firstOrLast(request: Request): Shape | undefined {
  const { table, targets, asks, places } = request;
  const end = only(ENDS.filter((word) => has(request, word)));
  const descending = end === "last" || end === "latest";
  if (!end || request.group || !within(request, end)) return undefined;
  const times = table.columns.filter(isTime);
  if (times.length === 0) return end === "first" || end === "last" ? endOfFile(request, end) : undefined;
  const by = only(times) ?? only(times.filter((column) => targets.some((target) => target.column === column)));
  if (!by) return undefined;
  // "The last 3 months" is a period, and not three rows.
  if (targets.some(({ unit, column }) => unit || (places && column === by))) return undefined;

  const named = targets.map(({ column }) => column).filter((column) => column !== by);
  if (named.length > 1) return undefined;
  // "What did Acme order last?" doesn't ask for the `Order date`.
  if (
    asks !== "when" &&
    targets.some(({ column, loose, said = "" }) => column === by && loose && !/date|day|year|time/i.test(said))
  )
    return undefined;
  if (asks === "when" || (named.length === 0 && targets.length > 0 && !asksForOne(request) && !has(request, "rows"))) {
    const figure: Shape = { shape: "figure", measure: { operation: descending ? "max" : "min", column: by } };
    return places || named.some(isMeasure) ? undefined : figure;
  }
  const order = { descending, places: places ?? 1 };
  const asked = asksForOne(request) ? askedColumn(request) : named[0];
  if (asked) return { shape: "leading-rows", columns: [asked], by, order };
  if (asksForOne(request) || !has(request, "rows")) return undefined;
  const columns = table.columns.filter((column) => column !== by).slice(0, WHOLE_ROW_COLUMNS - 1);
  return { shape: "leading-rows", columns, by, order };
}

/** With no dates, the only order is the file's. */
function endOfFile(request: Request, end: "first" | "last"): Shape | undefined {
  const { targets, places, asks } = request;
  // In "the winner of the last race", the race is the row and the winner is asked for.
  const [subject, ...others] = targets.filter(({ follows }) => follows !== end);
  const column = (subject ?? (asksForOne(request) ? undefined : only(targets)))?.column ?? askedColumn(request);
  const isRow = targets.every(
    ({ follows, column, loose }) => follows !== end || (!isMeasure(column) && (!loose || !subject)),
  );
  return column && asks && isRow && !places && others.length === 0 ? { shape: "end", end, column } : undefined;
}
