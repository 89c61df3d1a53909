import { KbError } from "../errors.ts";

export const MEGABYTE = 2 ** 20;

export const LIMITS = {
  /** Of a PDF, or slides of a deck. */
  pages: 10_000,
  /** Of one file. */
  tables: 1_000,
  /** Of one table. A sheet in Excel ends at 1,048,576. */
  rows: 5_000_000,
  /** Of one table. As many as a sheet in Excel has. */
  columns: 16_384,
  /** Of one table, blank ones included: a few far-flung values would otherwise make a vast one. */
  cells: 200_000_000,
} as const;

/** What a compressed file may grow to. A sheet of a million rows by ten columns is about 400 MB of XML. */
const MAX_UNPACKED_BYTES = 1024 * MEGABYTE;

/** Refuses a file that has more of something than the limit. Call it as soon as the count is known. */
export function checkLimit(name: string, what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  const limit = LIMITS[what].toLocaleString("en");
  throw new KbError(
    "too-large",
    `${name} has more than ${limit} ${what}, which is the limit. Split it into smaller files.`,
  );
}

export function checkTableSize(name: string, rows: number, columns: number): void {
  checkLimit(name, "rows", rows);
  checkLimit(name, "columns", columns);
  checkLimit(name, "cells", rows * columns);
}

export function checkUnpackedSize(name: string, bytes: number): void {
  if (bytes <= MAX_UNPACKED_BYTES) return;
  const limit = (MAX_UNPACKED_BYTES / MEGABYTE).toLocaleString("en");
  throw new KbError(
    "too-large",
    `${name} unpacks to more than ${limit} MB, which is the limit. Split it into smaller files.`,
  );
}
