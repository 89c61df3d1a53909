export interface SourceFile {
  /** Its ending chooses the reader, unless its bytes plainly show another format. */
  name: string;
  bytes: Uint8Array;
}

/** A stretch of a document that stays under one heading and on one page. */
export interface Section {
  /**
   * Plain text, with no inline markup. A blank line separates blocks. A paragraph is one line; so is each item of a
   * list (`- item`, `3. item`) and each row of a table (`| a | b |`, header first). Code keeps its ``` fences.
   */
  text: string;
  /** The headings above it, outermost first. */
  headings: string[];
  /** Counts from 1. A slide is a page. */
  page?: number;
}

/** Dates and times are ISO 8601 strings with no zone, in UTC where the file gave one. Numbers are finite. */
export type Cell = number | string | boolean | null;

export type ColumnType = "integer" | "number" | "boolean" | "date" | "timestamp" | "time" | "text";

/** The label of a workbook's column whose numbers are formatted as percentages. */
export const FRACTION_LABEL = "a fraction that is shown as a percentage: 0.25 is 25%";

export interface Column {
  /** As the file has it, so it may be blank or repeated. */
  header: string;
  type: ColumnType;
  label?: string;
  /** What each code in the column stands for. */
  valueLabels?: Record<string, string>;
  /** A sign that stood in the cells and was taken off the numbers, such as `$` or `%`. */
  unit?: string;
}

/**
 * An array, or rows that are made as they are asked for, so that a million of them are never all in memory.
 * It can be gone through any number of times.
 */
export interface Rows extends Iterable<Cell[]> {
  readonly length: number;
}

export interface Table {
  /** The sheet's or the object's name. Absent when the file is the table. */
  title?: string;
  columns: Column[];
  /** Each has one cell a column, of that column's type or null. */
  rows: Rows;
  /** Titles above the table and notes below it. */
  notes: string[];
  /** Rows that sum up others. They are kept out of `rows`, so that a sum doesn't count them twice. */
  totals: Cell[][];
}

export interface Reading {
  pages?: number;
  sections: Section[];
  tables: Table[];
  /** Whatever was left out or assumed, each as a sentence. */
  warnings: string[];
  /** When the content was last changed, if the file says. ISO 8601. */
  modified?: string;
}

export interface Reader {
  /** In lower case, without the dot. */
  extensions: string[];
  /** Throws a `KbError` that names the file, the cause and the way out. Libraries are imported here, on first use. */
  read(file: SourceFile): Promise<Reading>;
}
