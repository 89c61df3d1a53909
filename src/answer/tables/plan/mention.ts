import type { StoredColumn, Value } from "../../../tables/table.ts";
import type { Keyword } from "./phrases.ts";

export type TimeUnit = "year" | "quarter" | "month" | "week" | "day";

/** A stretch of time: from one date up to another, or some months or quarters of any year. */
export type Period = { name: string } & (
  | { from: string; until: string }
  | { unit: "month" | "quarter"; first: number; last: number }
);

/** What some words of a question are taken to mean. */
export type Mention = (
  | { kind: "keyword"; keyword: Keyword }
  /** It is `loose` when the words are only part of the column's name, or a synonym. */
  | { kind: "column"; column: StoredColumn; loose?: boolean }
  /** With `part`, the values are those that contain it. */
  | { kind: "values"; column: StoredColumn; values: Value[]; part?: string }
  | { kind: "number"; number: number; percent?: boolean }
  | { kind: "period"; period: Period }
  | { kind: "unit"; unit: TimeUnit }
) & {
  /** The filler word just before it, if any. */
  after?: string | undefined;
  /** Its words, as they were typed. */
  said?: string | undefined;
};

/** One way to read the tokens from `start` up to `end`. */
export interface Candidate {
  start: number;
  end: number;
  mentions: Mention[];
  cost: number;
}

/** What a candidate costs. The cheapest reading that makes sense wins, so longer and more exact matches go first. */
export const COST = {
  exact: 0.9,
  plain: 1,
  inflected: 1.1,
  table: 1.3,
  loose: 1.5,
  synonym: 1.6,
  part: 1.7,
  doubtful: 1.8,
};

export const keyword = (word: Keyword): Mention => ({ kind: "keyword", keyword: word });

export const isKeyword = (mention: Mention | undefined, ...words: Keyword[]): boolean =>
  mention?.kind === "keyword" && words.includes(mention.keyword);
