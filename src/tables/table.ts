import type { Cell, Column } from "../readers/reading.ts";

export type Value = NonNullable<Cell>;

/** What a column holds. */
export interface Profile {
  nulls: number;
  /** Absent when there were too many to count. */
  distinct?: number;
  /** Absent for text and booleans. */
  min?: number | string;
  max?: number | string;
  /** The commonest values, commonest first. All of them, if there are few. */
  values: Value[];
}

export interface StoredColumn extends Column, Profile {
  /** In SQL. */
  name: string;
  /** What a person wrote about it in the console. */
  description?: string | undefined;
  /** That description or, without one, what a codebook or a readme beside the table says about it. */
  meaning?: string;
  /** What the language model took it to be. */
  guess?: string;
}

export interface StoredTable {
  id: number;
  /** In SQL, for the audience that it was read for. */
  name: string;
  title: string | null;
  documentId: number;
  document: string;
  url: string | null;
  storage: string;
  rowCount: number;
  columns: StoredColumn[];
  notes: string[];
  summary: string | null;
}

/** A column that every table has, though `*` leaves it out: the row's place in the file, from 1. */
export const ROW_NUMBER = "_row";

export const isNumeric = ({ type }: Column): boolean => type === "integer" || type === "number";

export const isDated = ({ type }: Column): boolean => type === "date" || type === "timestamp";

const NO_ANSWER =
  /^(missing( data| value)?|no (answer|response|data)|not (answered|asked|applicable|stated|recorded)|n\/?a|refus(ed|al)|skipped|unknown|(don['’]?t|do not) know|prefer not to (say|answer))$/i;

/** Whether a code with this label, such as 99 for "no answer", stands for no value at all. */
export const meansNoAnswer = (label: string): boolean => NO_ANSWER.test(label.trim());

export const hasAllValues = ({ values, distinct }: Profile): boolean => values.length === distinct;
