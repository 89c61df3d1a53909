import type { StoredColumn } from "../../../tables/table.ts";
import type { Condition } from "./conditions.ts";
import type { TimeUnit } from "./mention.ts";

/** The `noun` is the asker's word for what is counted. */
export type Measure =
  | { operation: "count"; noun?: string | undefined }
  | { operation: "distinct"; column: StoredColumn; noun?: string | undefined }
  | { operation: "sum" | "avg" | "median" | "min" | "max"; column: StoredColumn };

export interface Group {
  column: StoredColumn;
  /** For a column of dates. */
  unit?: TimeUnit | undefined;
}

export interface Order {
  descending: boolean;
  /** How many places are wanted. Ties share one. */
  places: number;
}

export type Shape =
  /** One number: "total revenue". */
  | { shape: "figure"; measure: Measure }
  /** The part of the whole that meets the condition: "what share of orders were returned". */
  | { shape: "share"; measure: Measure }
  /** Numbers for each group, or several for the whole: "revenue by region", "total budget and actual". */
  | { shape: "breakdown"; measures: Measure[]; group?: Group | undefined }
  /** The leading groups: "which region has the most orders". */
  | { shape: "ranking"; measure: Measure; group: Group; order: Order }
  /** The leading rows: "who has the highest salary". */
  | { shape: "leading-rows"; columns: StoredColumn[]; by: StoredColumn; order: Order }
  /** A cell of the first or the last row: "what is the last item". */
  | { shape: "end"; end: "first" | "last"; column: StoredColumn }
  /** What some rows say: "what is the price of a widget". A `label` tells the rows apart, if there are several. */
  | { shape: "cells"; columns: StoredColumn[]; label?: StoredColumn | undefined };

export type Plan = Shape & {
  conditions: Condition[];
  /** Set when the question may as well be one for the documents: "What is the budget?", "What benefits are there?" */
  tentative: boolean;
};
