// What a column is for, as far as its header, type and values tell. A question that turns on a doubtful role is not computed.
import { isDated, isNumeric, type StoredColumn, type StoredTable, type Value } from "../../../tables/table.ts";
import { phraseOf, tokenizeName } from "./tokens.ts";

const NAMING = /\b(id|code|zip|postcode|phone|no|number|year|yr|fy|season|quarter|month|week|day|round)$/;
/** 1 is the "highest" of these, so neither "highest" nor "lowest" is clear. */
const PLACING = /\b(rank|ranking|pos|position|place|priority|seed|grid)\b/;
/** Levels and ratios, which mean nothing when they are added up. */
const LEVEL =
  /\b(price|rate|ratio|percent|percentage|pct|share|margin|average|avg|mean|median|per|age|score|rating|balance|index|temperature|height|capacity|population|headcount|cumulative|running|ytd|min|max|unit cost)\b/;
const MAIN_FLOW = /\b(revenue|sales|turnover|amount|total|value)\b/;
const FLOW =
  /\b(costs?|spen[dt]|spending|expenses?|expenditure|budget(ed)?|actuals?|forecast|planned|profit|units|quantity|qty|hours|count|sold|orders|visits|clicks|q[1-4])\b/;
const PERSON =
  /\b(name|owner|manager|rep|salesperson|seller|agent|employee|person|assignee|author|lead|contact|customer|client|player|athlete|driver|rider|winner|candidate|artist|director|coach)$/;
const PLACE = /\b(location|city|country|venue|site|office|region|state|address)$/;

const known = new WeakMap<StoredColumn, string>();

/** Its label or header, in lower case and without punctuation. */
export function wordsOf(column: StoredColumn): string {
  const words = known.get(column) ?? phraseOf(tokenizeName(column.label || column.header));
  known.set(column, words);
  return words;
}

export const isMoney = (column: StoredColumn): boolean =>
  /\p{Sc}|^[A-Z]{3}$/u.test(column.unit ?? "") ||
  /\b(revenue|turnover|price|cost|salary|profit|budget)\b/.test(wordsOf(column));

/** Numbers that measure something, as opposed to those that name or code something. */
export const isMeasure = (column: StoredColumn): boolean =>
  isNumeric(column) && !isCoded(column) && !isYear(column) && !(column.type === "integer" && isNaming(column));

const isNaming = (column: StoredColumn): boolean => NAMING.test(wordsOf(column)) && !/\bper\b/.test(wordsOf(column));

/** A label or two on a scale, such as "89 or older", doesn't make it a set of codes. */
export const isCoded = ({ valueLabels = {}, distinct = Infinity }: StoredColumn): boolean =>
  Object.keys(valueLabels).length >= Math.max(1, distinct / 2);

const isPlacing = (column: StoredColumn): boolean => PLACING.test(wordsOf(column));

export const isRankable = (column: StoredColumn): boolean => isMeasure(column) && !isPlacing(column);

export const canBeAdded = (column: StoredColumn): boolean =>
  isRankable(column) && column.unit !== "%" && !LEVEL.test(wordsOf(column));

/** Each row of a statement carries the rows before it, so the column has no total. What invoices leave open does. */
export function isRunning(column: StoredColumn, { columns }: StoredTable): boolean {
  if (/\b(running|cumulative) (total|balance|sum)\b/.test(wordsOf(column))) return true;
  const has = (words: RegExp): boolean => columns.some((other) => words.test(wordsOf(other)));
  const isStatement =
    has(/\b(amount|debit|credit|withdrawals?|paid out)\b/) && !has(/\b(invoice|due|customer|client)\b/);
  return /^balance\b/.test(wordsOf(column)) && columns.some(isDated) && isStatement;
}

/** What people mean the total of, even when they don't say so: "revenue in March". */
export const isFlow = (column: StoredColumn): boolean =>
  canBeAdded(column) && (MAIN_FLOW.test(wordsOf(column)) || FLOW.test(wordsOf(column)));

/** By its header, such as `Fiscal year` or `Founded`, and its range. */
export const isYear = (column: StoredColumn): boolean =>
  column.type === "integer" &&
  Number(column.min) >= 1000 &&
  Number(column.max) < 2200 &&
  !isMoney(column) &&
  /\b(years?|yr|fy|season|date|born|built|since)\b|^(?!.*(budget|plann))\S+ed$/.test(wordsOf(column));

export const isTime = (column: StoredColumn): boolean => isDated(column) || isYear(column);

export const isPerson = (column: StoredColumn): boolean => column.type === "text" && PERSON.test(wordsOf(column));

export const isPlace = (column: StoredColumn): boolean => column.type === "text" && PLACE.test(wordsOf(column));

export const isUnique = ({ distinct, nulls }: StoredColumn, { rowCount }: StoredTable): boolean =>
  distinct === rowCount - nulls;

/** Text such as "12 km", or numbers with "n/a" among them. "How many" asks for the amount, which SQL can't add. */
export const holdsAmounts = ({ type, values }: StoredColumn): boolean =>
  type === "text" &&
  values.filter((value) => /^\W?[1-9][\d,.]*\b(?![-/:])/.test(`${value}`)).length > values.length / 2;

/** For a column of yes and no, the values that say yes. */
export function yesValues({ values, distinct = Infinity, valueLabels, type }: StoredColumn): Value[] {
  const said = values.map((value) => String(valueLabels?.[`${value}`] ?? value));
  if (type === "boolean") return [true];
  if (distinct > 4 || !said.every((text) => /^(yes|no|y|n|true|false|0|1)$/i.test(text))) return [];
  return values.filter((_, i) => /^(yes|y|true|1)$/i.test(said[i] ?? ""));
}

/** A column that says what the numbers of each row are in. Amounts in several currencies can't be put together. */
export const unitColumn = ({ columns }: StoredTable): StoredColumn | undefined =>
  columns.find(
    (column) => column.type === "text" && /^(currency|ccy|uom)( code)?$/.test(wordsOf(column)) && column.distinct !== 1,
  );

export const only = <Item>(items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

/** The column that "how much" is about when the question names none. */
export function mainMeasure({ columns }: StoredTable): StoredColumn | undefined {
  const flows = columns.filter(isFlow);
  return only(flows) ?? only(flows.filter((column) => MAIN_FLOW.test(wordsOf(column))));
}

/** The column that best tells one row from another. */
export function labelColumn({ columns }: StoredTable, besides: StoredColumn[]): StoredColumn | undefined {
  const variety = ({ distinct = Number.MAX_SAFE_INTEGER }: StoredColumn): number => distinct;
  const candidates = columns.filter((column) => !isMeasure(column) && !besides.includes(column));
  const most = Math.max(...candidates.map(variety));
  const telling = candidates.filter((column) => variety(column) > most / 2);
  return telling.find(({ type }) => type === "text") ?? telling[0];
}
