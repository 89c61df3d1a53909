import { isNumeric, type StoredColumn, type StoredTable } from "../../../tables/table.ts";
import { between, blank, type Comparison, type Condition, compared, negated, oneOf } from "./conditions.ts";
import { isKeyword, type Mention } from "./mention.ts";
import { ENDS, EXTREMES, type Keyword } from "./phrases.ts";
import { isMeasure, isTime, isUnique, mainMeasure, scaleOf, wordsOf } from "./roles.ts";
import { time } from "./time-filter.ts";

/** A condition, and how many mentions it is made of. */
type Found = [Condition | undefined, number] | undefined;

/**
 * Looks for a condition at the start of `mentions`. It may be about `subject`, the column that was named just before.
 * `earlier` are the mentions before it.
 */
type Rule = (mentions: Mention[], subject: StoredColumn | undefined, table: StoredTable, earlier: Mention[]) => Found;

const COMPARISONS: Keyword[] = [">", ">=", "<", "<="];
/** They set two mentions apart: "units in 2031" doesn't say that the units are 2031. */
const PREPOSITIONS = ["in", "on", "for", "from", "during", "with"];

const columnOf = (mention?: Mention): StoredColumn | undefined =>
  mention?.kind === "column" ? mention.column : undefined;
const numberOf = (mention?: Mention): number | undefined => (mention?.kind === "number" ? mention.number : undefined);
const keywordOf = (mention: Mention | undefined, words: Keyword[]): Keyword | undefined =>
  words.find((word) => isKeyword(mention, word));

/** `North`, `North or South`, `the North region`. */
const namedValues: Rule = ([first, ...rest], subject) => {
  if (first?.kind !== "values") return undefined;
  const values = [...first.values];
  let used = 0;
  for (;;) {
    const step = isKeyword(rest[used], "and", "or") ? 2 : 1;
    const next = rest[used + step - 1];
    if (next?.kind !== "values" || next.column !== first.column) break;
    values.push(...next.values);
    used += step;
  }
  const condition = oneOf(first.column, [...new Set(values)], used === 0 ? first.part : undefined);
  const trailing = columnOf(rest[used]) === first.column && !PREPOSITIONS.includes(rest[used]?.after ?? "");
  // "Ann's manager" and "the manager of Ann" are not the rows whose manager is Ann.
  const owns =
    (trailing && /['’]s$/.test(first.said ?? "")) || (subject === first.column && /^(of|for)$/.test(first.after ?? ""));
  if (owns && /\b(manager|supervisor)$/.test(wordsOf(first.column))) return [undefined, 1];
  return [condition, 1 + used + Number(trailing)];
};

/** `over 100`, `between 5 and 10`, `3 or more`, `7`; of the column before, or of the one after, as in `3 gold medals`. */
const amount: Rule = (mentions, subject, table) => {
  const [test, length] = numberTest(mentions) ?? [];
  if (!test || !length) return undefined;
  const following = mentions[length]?.after ? undefined : columnOf(mentions[length]);
  if (following && isMeasure(following)) return [test(following), length + 1];
  const bare = length === 1;
  // "Sales 2025 vs 2026" are not sales of that size.
  const mayBeYear = /^(19|20)\d\d$/.test(mentions[0]?.said ?? "") && table.columns.some(isTime);
  if (mayBeYear && (!subject || isMeasure(subject))) return [undefined, length];
  if (subject && isNumeric(subject) && (bare || isMeasure(subject))) {
    return [bare && PREPOSITIONS.includes(mentions[0]?.after ?? "") ? undefined : test(subject), length];
  }
  // "Orders over 100" are over 100 in what the table mainly measures. "Over 100 orders" is another matter.
  const next = mentions[length];
  const countsThings = !next?.after && (next?.kind === "column" || next?.kind === "unit" || isKeyword(next, "rows"));
  const ofRows = !subject || (isUnique(subject, table) && !isTime(subject));
  const main = !bare && ofRows && !countsThings ? mainMeasure(table) : undefined;
  return main && [test(main), length];
};

function numberTest([a, b, c, d]: Mention[]): [(column: StoredColumn) => Condition, number] | undefined {
  const [first, second, third, fourth] = [a, b, c, d].map(numberOf);
  const percent = [a, b, c, d].some((mention) => mention?.kind === "number" && mention.percent);
  const on = <Numbers extends number[]>(column: StoredColumn, ...numbers: Numbers): Numbers => {
    const scale = scaleOf(column, numbers, percent);
    return scale === 1 ? numbers : (numbers.map((number) => Number((number / scale).toPrecision(12))) as Numbers);
  };
  const comparison = keywordOf(a, COMPARISONS) as Comparison | undefined;
  if (comparison && second !== undefined) return [(column) => compared(column, comparison, ...on(column, second)), 2];
  if (isKeyword(a, "between") && second !== undefined && isKeyword(c, "and", "to") && fourth !== undefined) {
    return [(column) => between(column, ...on(column, second, fourth)), 4];
  }
  if (first === undefined) return undefined;
  if (isKeyword(b, "to") && third !== undefined) return [(column) => between(column, ...on(column, first, third)), 3];
  if (isKeyword(b, "or-more", "or-less"))
    return [(column) => compared(column, isKeyword(b, "or-more") ? ">=" : "<=", ...on(column, first)), 2];
  if (isKeyword(b, "or") && third !== undefined) return [(column) => oneOf(column, on(column, first, third)), 3];
  return [(column) => oneOf(column, on(column, first)), 1];
}

/** `with no email`, `missing a date`, `whose owner is blank`. */
const absence: Rule = ([first, second], subject) => {
  if (!isKeyword(first, "no", "blank")) return undefined;
  const named = columnOf(second);
  if (named) return [blank(named, isKeyword(first, "no") && isMeasure(named)), 2];
  return subject && isKeyword(first, "blank") ? [blank(subject, false), 1] : undefined;
};

const RULES = [namedValues, time, amount, absence];

/** Takes the conditions out of a reading, and gives what is left. Gives nothing if one of them can't be expressed. */
export function takeConditions(
  mentions: Mention[],
  table: StoredTable,
): { conditions: Condition[]; rest: Mention[] } | undefined {
  const conditions: Condition[] = [];
  const rest: Mention[] = [];
  // Where in `rest` the last condition stood: what is before it belongs to no later one.
  let floor = 0;
  const last = (): Mention | undefined => (rest.length > floor ? rest.at(-1) : undefined);
  for (let at = 0; at < mentions.length; ) {
    const not = isKeyword(mentions[at], "not");
    const ahead = mentions.slice(not ? at + 1 : at);
    const named = last();
    // "Season 6" says nothing about `No. in season`.
    const subject =
      named?.kind === "column" && named.loose && ahead[0]?.kind === "number" ? undefined : columnOf(named);
    const found = isLimit(mentions, at)
      ? undefined
      : RULES.map((rule) => rule(ahead, subject, table, mentions.slice(0, at))).find(Boolean);
    if (!found) {
      rest.push(mentions[at++] as Mention);
      continue;
    }
    const [condition, length] = found;
    if (!condition) return undefined;
    // In "which month in 2024" the column is what is asked for, and no part of the condition.
    if (subject === condition.column && !(isTime(subject) && isKeyword(rest.at(-2), "which", "by", "per"))) rest.pop();
    if (isKeyword(last(), "by", "to", "between")) rest.pop();
    if (isKeyword(last(), "and") && conditions.length > 0 && rest.length === floor + 1) rest.pop();
    conditions.push(not ? negated(condition) : condition);
    floor = rest.length;
    at += length + Number(not);
  }
  return contradict(conditions) ? undefined : { conditions, rest };
}

/** The 5 of "top 5" or "the 5 largest". */
function isLimit(mentions: Mention[], at: number): boolean {
  const beside = [mentions[at - 1], mentions[at + 1]];
  return mentions[at]?.kind === "number" && beside.some((mention) => isKeyword(mention, ...EXTREMES, ...ENDS));
}

/** "In 2023 and 2024" doesn't ask for rows that are in both. */
function contradict(conditions: Condition[]): boolean {
  const columns = conditions.filter(({ kind }) => kind !== "bound" && kind !== "negation").map(({ column }) => column);
  return new Set(columns).size < columns.length;
}
