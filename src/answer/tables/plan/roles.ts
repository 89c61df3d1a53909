// What a column is for, as far as its header, type and values tell. A question that turns on a doubtful role is not computed.
import { FRACTION_LABEL } from "../../../readers/reading.ts";
import { isDated, isNumeric, type StoredColumn, type StoredTable, type Value } from "../../../tables/table.ts";
import { phraseOf, tokenizeName } from "./tokens.ts";

const NAMING = /\b(id|code|zip|postcode|phone|no|number|year|yr|fy|season|quarter|month|week|day|round)$/;
/** 1 is the "highest" of these, so neither "highest" nor "lowest" is clear. */
const PLACING = /\b(rank|ranking|pos|position|place|priority|seed|grid)\b/;
/** Levels and ratios, which mean nothing when they are added up. */
const LEVEL =
  /\b(price|rate|ratio|percent|percentage|pct|share|margin|average|avg|mean|median|per|age|score|rating|balance|index|temperature|height|capacity|population|headcount|cumulative|running|ytd|min|max|unit cost|ctr|cp[acm]|roi|roas|arpu)\b/;
/** Of these, a group's figure is its average: "which channel has the highest rating". */
const AVERAGED =
  /\b(rating|csat|nps|satisfaction|time to|(resolution|response|wait|waiting|lead|cycle|handle|handling|delivery) time)\b/;
/** How much there was at a time. The months of these don't add up to a year. */
const STOCK =
  /\b(mrr|arr|[dwm]au|headcount|subscribers|followers|stock|on hand|(active|total) (users|customers|members))\b/;
const PERIOD = /^(date|day|week|month|quarter|year|period|as of( date)?)$/;
const RESULT = /^((gross|net|operating) (profit|income|margin|loss|result)|ebit(da)?)\b/i;
export const WHOLE = /^(world|all|overall|(grand )?total|both sexes)$/i;
const GOODS = /^(item|product|article|asset|equipment|part|model)( name)?$/;
const QUANTITY = /^(quantity|qty|units|count|(quantity |qty |units )?(in stock|on hand|sold)|stock( level)?)$/;
const SCALES: [RegExp, number][] = [
  [/\bthousands?\b|[\p{Sc}('’]000s?\b|\p{Sc}k\b|\(k\)/iu, 1e3],
  [/\bmillions?\b|\p{Sc}m\b/iu, 1e6],
];
const OWN_NAME = /^((first|full|employee) )?name$/;
const MAIN_FLOW = /\b(revenue|sales|turnover|amount|total|value)\b/;
const FLOW =
  /\b(costs?|spen[dt]|spending|expenses?|expenditure|budget(ed)?|actuals?|forecast|planned|profit|units|quantity|qty|hours|count|sold|orders|visits|clicks|impressions|views|sessions|signups|downloads|conversions|q[1-4])\b/;
const PERSON =
  /\b(name|owner|manager|rep|salesperson|seller|agent|employee|person|assignee|author|lead|contact|customer|client|player|athlete|driver|rider|winner|candidate|artist|director|coach)$/;
const PLACE = /\b(location|warehouse|city|country|venue|site|office|region|state|address)$/;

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
  isRankable(column) && column.unit !== "%" && !LEVEL.test(wordsOf(column)) && !isAveraged(column);

export const isAveraged = (column: StoredColumn): boolean => AVERAGED.test(wordsOf(column));

/**
 * What to divide one condition's numbers by to have them as the column holds them. A workbook keeps 25% as 0.25, and a
 * header may say that 50 is 50,000.
 */
export function scaleOf({ header, label, unit, min, max }: StoredColumn, numbers: number[], percent: boolean): number {
  const largest = Math.max(...numbers.map(Math.abs));
  const [, scale] = SCALES.find(([words]) => words.test(header.replace(/\bper\b.*/i, ""))) ?? [];
  if (scale && largest > Number(max) && numbers.every((number) => number === 0 || number >= scale)) return scale;
  const small = !unit && Number(min) >= -1 && Number(max) <= 1;
  if (label === FRACTION_LABEL) return percent || (small && largest > 1) ? 100 : 1;
  return percent && small && !/%|percent|pct/i.test(header) ? 100 : 1;
}

/**
 * The columns across whose values a sum of `column` would count something twice: the months of a stock, the lines of
 * a statement that has its results among them, or regions with `World` among them.
 */
export function overlapping(column: StoredColumn, { columns, rowCount }: StoredTable): StoredColumn[] {
  const periods = STOCK.test(wordsOf(column)) ? columns.filter((other) => PERIOD.test(wordsOf(other))) : [];
  const lines = columns.filter(({ values }) => values.some((value) => RESULT.test(`${value}`)));
  // Statistics give every part, and the whole, equally often. Among suppliers, Total is a firm.
  const parts = columns.filter(
    ({ values, distinct = 0 }) => rowCount % distinct === 0 && values.some((value) => WHOLE.test(`${value}`)),
  );
  return [...periods, ...lines, ...parts].filter(({ distinct }) => distinct !== 1);
}

/** The column that says how many there are of the goods that `column` names. */
export const quantityOf = (column: StoredColumn, { columns }: StoredTable): StoredColumn | undefined =>
  GOODS.test(wordsOf(column))
    ? only(columns.filter((other) => isMeasure(other) && QUANTITY.test(wordsOf(other))))
    : undefined;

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

/** In a list of people, the column that names each row's own, as opposed to their manager. */
export const isOwnName = (column: StoredColumn): boolean => column.type === "text" && OWN_NAME.test(wordsOf(column));

/** The column that completes one of first names. */
export const surnameOf = (column: StoredColumn | undefined, { columns }: StoredTable): StoredColumn | undefined =>
  column && wordsOf(column) === "first name"
    ? columns.find((other) => /^(last name|surname|family name)$/.test(wordsOf(other)))
    : undefined;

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
