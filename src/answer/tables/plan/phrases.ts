// The English that the planner understands, besides a table's own words. A question with any other word is not computed.

const PHRASES = {
  count: "how many, number of, count, count of, how often, how many times, number of times",
  "how-much": "how much, amount of",
  sum: "total, sum, in total, combined, altogether, overall, together, add up, grand total",
  avg: "average, mean, avg, on average",
  median: "median",
  share: "percentage of, percent of, share of, proportion of, fraction of, what percentage, what percent, what share",
  highest: "highest, largest, biggest, greatest, maximum, max, peak, higher, larger, bigger, top",
  lowest: "lowest, smallest, minimum, min, lower, smaller, bottom",
  most: "most, more",
  fewest: "fewest, least, fewer, less",
  commonest: "most common, most frequent, commonest, most often, most frequently",
  first: "first",
  last: "last",
  earliest: "earliest",
  latest: "latest, most recent, most recently, newest",
  distinct: "different, distinct, unique",
  by: "by, each, every, broken down by, breakdown by, grouped by, split by",
  per: "per",
  breakdown: "breakdown, break down, distribution",
  which: "which, what, whats",
  list: "list, show, show us, name, give, give us, tell, tell us, display, find, plot, compare, calculate, compute",
  who: "who, whom, whos",
  when: "when",
  where: "where",
  not: "not, excluding, except, other than, besides, outside, apart from, non, didnt, dont, doesnt, isnt, arent, wasnt, werent",
  no: "no, without, without any",
  blank: "blank, empty, missing",
  ">": "more than, greater than, higher than, larger than, bigger than, over, above, exceeding, exceeded, exceeds",
  ">=": "at least, no less than, no fewer than",
  "<": "less than, fewer than, lower than, smaller than, under, below",
  "<=": "at most, no more than, up to",
  "or-more": "or more, or higher, or above, or greater, and above, and over",
  "or-less": "or less, or fewer, or lower, or below, and below, and under",
  after: "after, later than",
  since: "since",
  before: "before, earlier than, prior to",
  between: "between",
  to: "to, through",
  until: "until, till",
  now: "now, right now, still, currently, at the moment",
  and: "and",
  or: "or, versus, vs",
  rows: "row, rows, record, records, entry, entries, line, lines, times, item, items, observations, transaction, transactions",
  filler: `a, an, the, of, in, on, at, for, from, with, as, is, are, was, were, be, been, do, does, did, has, have, had,
    having, there, that, this, these, those, its, their, we, our, me, please, can you, could you, all, any, across, whose,
    listed, shown, recorded, named, called, equal to, equals, exactly, value, values, table, sheet, chart, spreadsheet,
    file, data, dataset, according to, name of, names of, belongs to, belong to, ever, so far, during, made, make, got,
    received, receive, came from, come from, comes from, said, answered, chose, work in, works in, live in, lives in,
    based in, located in, bring in, brought in, generate, generated, placed, held, took place, take place, do we sell,
    also, appear, appears, scored, achieved`,
} as const;

export type Keyword = keyof typeof PHRASES;

export const EXTREMES: Keyword[] = ["highest", "lowest", "most", "fewest", "commonest"];
export const ENDS: Keyword[] = ["first", "last", "earliest", "latest"];

const list = (phrases: string): string[] => phrases.split(",").map((phrase) => phrase.trim());

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries(PHRASES).flatMap(([keyword, phrases]) => list(phrases).map((phrase) => [phrase, keyword as Keyword])),
);

/** Phrases that name an operation and, without saying so, a column of numbers with one of some words in its header. */
export const IMPLYING = (
  [
    ["oldest", "highest", "age"],
    ["youngest", "lowest", "age"],
    ["how old", "which", "age"],
    ["older than", ">", "age"],
    ["younger than", "<", "age"],
    ["most expensive, priciest", "highest", "price, cost"],
    ["cheapest, least expensive", "lowest", "price, cost"],
    ["longest", "highest", "length, duration, distance"],
    ["shortest", "lowest", "length, duration, distance, height"],
    ["tallest", "highest", "height"],
    ["heaviest", "highest", "weight"],
    ["best rated", "highest", "rating"],
    ["best selling, top selling", "highest", "units, quantity, qty"],
  ] as const
).map(([said, keyword, written]) => ({ said: list(said), keyword, written: list(written) }));

/** What people say, and what a header or a file's name may say for it. */
export const SYNONYMS = (
  [
    ["sales, revenue, turnover, sell, sold", "sales, revenue, turnover"],
    ["units, sell, sold, quantity", "units, quantity, qty"],
    ["work, worked, log, logged", "hours"],
    [
      "spend, spent, spending, expenses, expenditure, cost, costs",
      "spend, spent, spending, expense, expenses, expenditure, cost, costs, actual, actuals",
    ],
    ["earn, earns, paid, pay, salary, wage, wages", "salary, wage, wages, pay, earnings, income"],
    ["cost, costs", "price"],
    ["people, employees, employee, staff, headcount", "employee, employees, staff, people, personnel, payroll"],
    ["people, respondents, participants, responses", "survey, poll, questionnaire, responses, respondent, respondents"],
  ] as const
).map(([said, written]) => ({ said: list(said), written: list(written) }));

/** Verbs, and the headers of the dates on which they happened. */
export const EVENTS = (
  [
    [
      "hired, hire, hires, joined, join, started",
      "start date, hire date, date hired, hired, joined, join date, date joined",
    ],
    ["opened, raised, submitted, filed", "created, created at, created on, created date, date created"],
  ] as const
).map(([said, written]) => ({ said: list(said), written: list(written) }));

/** Two words before a value, and the headers of the columns that it is then in. */
export const RELATIONS = (
  [
    ["report to, reports to, reporting to", "manager, line manager, supervisor, reports to"],
    ["assigned to", "assignee, owner, agent"],
  ] as const
).map(([said, written]) => ({ said: list(said), written: list(written) }));

/** How a question opens when it only changes the one before: "and in the South?" */
export const FOLLOW_UP = /^(?:and |now |ok,? )*(?:(?:what|how) about|and|same for)\s/i;
