// A backup is gzipped JSON Lines, one entry a line. Every later release must read what any release wrote: add kinds
// of entry and optional fields, and change none.
import { z } from "zod";

export const FORMAT = "footnote-backup";
export const FORMAT_VERSION = 1;

/** Values as Postgres writes them in text, which it reads back exactly. */
export type Row = (string | null)[];

// Checking millions of values here would double the time of a restore, and Postgres checks each as it loads it.
const rows = z.custom<Row[]>((value) => Array.isArray(value) && value.every(Array.isArray));

export const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.int(),
  /** Of Footnote. */
  release: z.string(),
  madeAt: z.iso.datetime(),
  /** The schema that the rows are in. */
  migrations: z.array(z.string()),
});

export const entrySchema = z.discriminatedUnion("kind", [
  /** Some rows of a table of the database. */
  z.object({ kind: z.literal("rows"), table: z.string(), columns: z.array(z.string()), rows }),
  /** The last id that was given out. */
  z.object({ kind: z.literal("sequence"), name: z.string(), last: z.string() }),
  /** An uploaded table, whose rows follow as `cells`. */
  z.object({
    kind: z.literal("spreadsheet"),
    storage: z.string(),
    types: z.array(z.enum(["integer", "number", "boolean", "date", "timestamp", "time", "text"])).min(1),
  }),
  z.object({ kind: z.literal("cells"), rows }),
  /** A piece of an original file, in base64. */
  z.object({ kind: z.literal("original"), sha256: z.hash("sha256"), piece: z.string(), last: z.boolean() }),
  /** Shows that none of the entries before it was lost. */
  z.object({ kind: z.literal("end"), entries: z.int() }),
]);

export type Header = z.output<typeof headerSchema>;
export type Entry = Exclude<z.output<typeof entrySchema>, { kind: "end" }>;
export type Write = (entry: Entry) => Promise<void>;
