// The English that the planner understands, besides a table's own words. A question with any other word is not computed.

const PHRASES = {
  count: "how many, number of, count, count of, total number of, how often, how many times, number of times, headcount",
  "how-much": "how much, amount of",
  sum: "total, sum, in total, combined, altogether, overall, together, add up",
  avg: "average, mean, avg, on average",
  median: "median",
  share: "percentage of, percent of, share of, proportion of, fraction of, what percentage, what percent, what share",
  max: "highest, most, largest, biggest, greatest, maximum, max, peak, higher, larger, bigger, more",
  min: "lowest, least, smallest, fewest, minimum, min, lower, smaller, fewer, less",
  top: "top",
  bottom: "bottom",
  commonest: "most common, most frequent, most popular, commonest, most often, most frequently",
  earliest: "earliest, first",
  latest: "latest, last, most recent, newest",
  distinct: "different, distinct, unique",
  by: "by, per, each, every, for each, broken down by, breakdown by, grouped by, split by",
  which: "which, what, whats",
  list: "list, show, name, give, tell, display, find",
  who: "who, whom",
  when: "when",
  where: "where",
  not: "not, excluding, except, other than, besides, outside, apart from, non, didnt, dont, doesnt, isnt, arent, wasnt, werent",
  no: "no, without, without any, zero",
  blank: "blank, empty, missing",
  ">": "more than, greater than, higher than, larger than, bigger than, over, above, exceeding, exceeded, exceeds, after, later than",
  ">=": "at least, no less than, no fewer than, since",
  "<": "less than, fewer than, lower than, smaller than, under, below, before, earlier than, prior to",
  "<=": "at most, no more than, up to, until",
  "or-more": "or more, or higher, or above, or greater, or later, or older, and above, and over",
  "or-less": "or less, or fewer, or lower, or below, or earlier, or younger, and below, and under",
  between: "between",
  to: "to, through",
  and: "and",
  or: "or, versus, vs",
  rows: "row, rows, record, records, entry, entries, line, lines, time, times, item, items, observations",
  filler: `a, an, the, of, in, on, at, for, from, with, as, is, are, was, were, be, been, being, do, does, did, has, have, had,
    having, there, that, this, these, those, it, its, their, we, our, us, me, please, can you, could you, all, any, across,
    whose, listed, shown, recorded, named, called, equal to, equals, exactly, only, value, values, table, sheet, chart,
    spreadsheet, file, data, dataset, according to, the name of, the names of, belongs to, belong to, ever, so far, during,
    made, make, got, received, receive, came from, come from, said, answered, chose, work in, works in, live in, lives in,
    based in, located in, bring in, brought in, generate, generated, placed, calculate, compute`,
} as const;

export type Keyword = keyof typeof PHRASES;

export const KEYWORDS: [phrase: string, keyword: Keyword][] = Object.entries(PHRASES).flatMap(([keyword, phrases]) =>
  phrases.split(",").map((phrase): [string, Keyword] => [phrase.trim(), keyword as Keyword]),
);

/** They say nothing about which table a question is for. */
export const OPERATION_WORDS: string[] = KEYWORDS.flatMap(([phrase]) => (phrase.includes(" ") ? [] : phrase));
