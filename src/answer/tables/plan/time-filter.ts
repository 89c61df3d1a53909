import type { StoredColumn, StoredTable } from "../../../tables/table.ts";
import { type Condition, type Timing, timed } from "./conditions.ts";
import { isKeyword, type Mention, type Period } from "./mention.ts";
import { spanning } from "./periods.ts";
import type { Keyword } from "./phrases.ts";
import { isTime, isYear, only, wordsOf } from "./roles.ts";
import { tokenize } from "./tokens.ts";

/** "Due by March" and "through March" take in all that came before. */
const OPENINGS: [Keyword, Timing | "between"][] = [
  ["after", "after"],
  ["since", "since"],
  ["before", "before"],
  ["between", "between"],
  ["by", "until"],
  ["to", "until"],
  ["until", "until"],
  ["<=", "until"],
];
const EVENT = /^(?:[a-z]+ed|paid|won|lost|sent|left)$/;
const PLAIN_TIME = /^(date|day|year|season|time|timestamp|month)$/;
const MAIN_TIME = /^(date|(date )?created( at| on| date)?|order date)$/;
/** A date in the life of a row. "Employees in 2023" are not those whose `Start date` is in it. */
const MILESTONE = /\b(start|hired?|join(ed)?|birth|born|dob|due|expir[a-z]+|deadline|renewal|end)\b/;
/** `Week start` and `Month end` say when a row happened all the same. */
const OF_A_PERIOD = /\b(week|month|quarter|period|year)\b/;

const periodOf = (mention?: Mention): Period | undefined => (mention?.kind === "period" ? mention.period : undefined);

/** `in March`, `before 2020`, `from January 2024 to June 2024`: the condition, and how many mentions it is made of. */
export function time(
  mentions: Mention[],
  subject: StoredColumn | undefined,
  table: StoredTable,
  earlier: Mention[],
): [Condition | undefined, number] | undefined {
  const [, opening] = OPENINGS.find(([word]) => isKeyword(mentions[0], word)) ?? [];
  const [first, joint, second] = mentions.slice(opening ? 1 : 0);
  const [start, end] = [periodOf(first), periodOf(second)];
  if (!start) return undefined;
  const column = subject && isTime(subject) ? subject : unnamedTime(start, table, earlier, mentions);
  if (!column) return [undefined, 1];
  if (end && isKeyword(joint, ...(opening === "between" ? (["and"] as const) : (["to", "until"] as const)))) {
    const whole = spanning(start, end);
    return [whole && (!opening || opening === "between") ? timed(column, "in", whole) : undefined, opening ? 4 : 3];
  }
  return [opening === "between" ? undefined : timed(column, opening ?? "in", start), opening ? 2 : 1];
}

/** The column that a period is about when none is named just before it. */
function unnamedTime(
  period: Period,
  table: StoredTable,
  earlier: Mention[],
  ahead: Mention[],
): StoredColumn | undefined {
  const times = table.columns.filter(isTime);
  const wholeYear = /^\d{4}$/.test(period.name);
  const mentions = [...earlier, ...ahead];
  const column =
    mainTime(
      times.filter((one) => isYear(one) === wholeYear),
      mentions,
    ) ?? mainTime(times, mentions);
  // "Paid in March" is about the day of payment, which `Invoice date` is not.
  const before = earlier.at(-1);
  const ofAnEvent = before?.kind === "values" && EVENT.test(before.said ?? "");
  return column && (!ofAnEvent || (only(times) && PLAIN_TIME.test(wordsOf(column)))) ? column : undefined;
}

/** Of some dates, the one that says when each row happened, unless the question hints at another. */
export function mainTime(times: StoredColumn[], mentions: Mention[]): StoredColumn | undefined {
  const said = new Set(mentions.flatMap((mention) => tokenize(mention.said ?? "").map(({ stem }) => stem)));
  const isHinted = (column: StoredColumn): boolean =>
    tokenize(wordsOf(column)).some(({ text, stem }) => said.has(stem) && !PLAIN_TIME.test(text));
  const [single, main] = [only(times), only(times.filter((column) => MAIN_TIME.test(wordsOf(column))))];
  const isMilestone = (words: string): boolean => MILESTONE.test(words) && !OF_A_PERIOD.test(words);
  if (single) return !isMilestone(wordsOf(single)) || isHinted(single) ? single : undefined;
  return times.some((column) => column !== main && isHinted(column)) ? undefined : main;
}
