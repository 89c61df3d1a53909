import { isDated, type StoredColumn, type StoredTable } from "../../../tables/table.ts";
import type { Condition } from "./conditions.ts";
import { takeConditions } from "./filters.ts";
import { isKeyword, type Mention, type TimeUnit } from "./mention.ts";
import { EXTREMES, type Keyword } from "./phrases.ts";
import type { Group } from "./plan.ts";
import { isMeasure, isOwnName, isPerson, isPlace, isTime, isYear, only, quantityOf, wordsOf } from "./roles.ts";
import { mainTime } from "./time-filter.ts";

/** A column, or a unit of time, that is named outside any condition. */
export interface Target extends Group {
  loose: boolean;
  said: string | undefined;
  /** The operation word just before it, if any. */
  follows: Keyword | undefined;
}

/** A reading with its parts sorted by what they do. */
export interface Request {
  table: StoredTable;
  /** The question word that it opens with. */
  asks: Keyword | undefined;
  /** Its other operation words. */
  words: Set<Keyword>;
  conditions: Condition[];
  group: Target | undefined;
  targets: Target[];
  /** The 5 of "top 5". */
  places: number | undefined;
  /** What the asker calls the rows, such as "orders". */
  noun?: string | undefined;
  /** The same in any form, such as "order". */
  rows?: string | undefined;
}

const ASKING: Keyword[] = ["which", "list", "who", "when", "where"];

export const has = ({ words }: Request, ...wanted: Keyword[]): boolean => wanted.some((word) => words.has(word));

/** Whether the request has no operation word but these. A word that is left over would be a word ignored. */
export const within = ({ words }: Request, ...allowed: Keyword[]): boolean =>
  [...words].every((word) => word === "rows" || allowed.includes(word));

export const asksForOne = ({ asks }: Request): boolean => asks === "who" || asks === "when" || asks === "where";

/** The column that "who", "when" or "where" asks for, if the table has just one that could be meant. */
export function askedColumn({ asks, table, conditions }: Request): StoredColumn | undefined {
  const fits = asks === "who" ? isPerson : asks === "when" ? isTime : asks === "where" ? isPlace : undefined;
  const given = (column: StoredColumn): boolean =>
    conditions.some((one) => one.column === column && one.values?.length === 1);
  const open = table.columns.filter((column) => fits?.(column) && !given(column));
  if (asks !== "who" || open.length < 2) return only(open);
  // `Name` is a person's where the table tells of their manager or surname. Beside an `Owner` it is a project's.
  const others = open.filter((column) => !isOwnName(column));
  return others.every((column) => /\b(manager|last name)$/.test(wordsOf(column)))
    ? only(open.filter(isOwnName))
    : only(open.filter((column) => !/^(deal|project|task|campaign|product|file) name$/.test(wordsOf(column))));
}

export function toRequest(mentions: Mention[], table: StoredTable): Request | undefined {
  const { conditions, rest } = takeConditions(withQuantity(mentions, table), table) ?? {};
  if (!conditions || !rest) return undefined;
  const request: Request = {
    table,
    conditions,
    asks: undefined,
    words: new Set(),
    group: undefined,
    targets: [],
    places: undefined,
  };
  for (const [i, mention] of rest.entries()) {
    const before = rest[i - 1];
    const follows = before?.kind === "keyword" ? before.keyword : undefined;
    if (mention.kind === "keyword") {
      // Further on, "who" and "which" only join clauses, and "show" or "name" is a noun.
      if (mention.keyword === "list" && i > 0) return undefined;
      // A status is that of now. Of anything else, the word would be a condition that was dropped.
      if (mention.keyword === "now") {
        if (conditions.some(({ column }) => /\b(status|stage)$/.test(wordsOf(column)))) continue;
        return undefined;
      }
      if (mention.keyword === "rows") request.rows ??= mention.said;
      if (mention.keyword === "rows" && /s$|^(people|staff)$/i.test(mention.said ?? "")) request.noun ??= mention.said;
      if (!ASKING.includes(mention.keyword)) request.words.add(mention.keyword);
      else if (rest.slice(0, i).every((earlier) => isKeyword(earlier, ...ASKING, "rows")))
        request.asks = mention.keyword;
    } else if (mention.kind === "number") {
      if (request.places !== undefined || !Number.isInteger(mention.number) || mention.number < 1) return undefined;
      request.places = mention.number;
    } else {
      if (mention.kind === "column" && mention.loose && isMeasure(mention.column) && countsRows(rest)) return undefined;
      const group =
        mention.kind === "column"
          ? { column: mention.column }
          : mention.kind === "unit" && byTime(mention.unit, table, mentions);
      if (
        !group ||
        !addTarget(request, {
          ...group,
          follows,
          said: mention.said,
          loose: mention.kind === "column" && mention.loose === true,
        })
      )
        return undefined;
    }
  }
  return request;
}

/** "How many chairs" are as many as the rows for chairs say, where there is a column of quantities. */
function withQuantity(mentions: Mention[], table: StoredTable): Mention[] {
  const [first, goods] = mentions;
  const column = isKeyword(first, "count") && goods?.kind === "values" ? quantityOf(goods.column, table) : undefined;
  const saysWhat = mentions.some(
    (mention) => isKeyword(mention, "rows") || (mention.kind === "column" && mention.after === undefined),
  );
  return column && !saysWhat ? [...mentions, { kind: "column", column, after: "in" }] : mentions;
}

/** "How many orders did we sell" and "how many times did she work" ask for no sum of units or hours. */
const countsRows = ([first, second]: Mention[]): boolean =>
  isKeyword(first, "count") &&
  (/times|often/i.test(first?.said ?? "") || (isKeyword(second, "rows") && !/^items?$/i.test(second?.said ?? "")));

function byTime(unit: TimeUnit, { columns }: StoredTable, mentions: Mention[]): Group | undefined {
  const dates = mainTime(columns.filter(isDated), mentions);
  const years = unit === "year" ? only(columns.filter(isYear)) : undefined;
  return dates ? { column: dates, unit } : years && { column: years };
}

/** Tells whether there was a place for it. */
function addTarget(request: Request, target: Target): boolean {
  // In "top products by revenue", revenue is what they are ranked by.
  const ranksBy = isMeasure(target.column) && EXTREMES.some((word) => request.words.has(word));
  if ((target.follows === "by" || target.follows === "per") && !ranksBy) {
    if (request.group) return false;
    request.group = target;
    return true;
  }
  // "How many units did we sell" names one column twice.
  const known = request.targets.find(({ column, unit }) => column === target.column && unit === target.unit);
  if (known) known.loose &&= target.loose;
  else request.targets.push(target);
  // The percentage of something that is in percent is that thing.
  if (target.follows === "share" && target.column.unit === "%") request.words.delete("share");
  if (ranksBy && !request.group) request.words.delete("by");
  return true;
}
