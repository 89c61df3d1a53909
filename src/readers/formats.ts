import { extname } from "node:path";
import { KbError } from "../errors.ts";
import { documentReaders } from "./documents/readers.ts";
import type { Reader } from "./reading.ts";
import { spreadsheetReaders } from "./spreadsheets/readers.ts";
import { statisticalReaders } from "./statistical/readers.ts";

const READERS: Reader[] = [...documentReaders, ...spreadsheetReaders, ...statisticalReaders];

export const EXTENSIONS: string[] = READERS.flatMap((reader) => reader.extensions);

const extensionOf = (name: string): string => extname(name).slice(1).toLowerCase();

export function isReadable(name: string): boolean {
  return EXTENSIONS.includes(extensionOf(name));
}

export function readerFor(name: string): Reader {
  const reader = READERS.find(({ extensions }) => extensions.includes(extensionOf(name)));
  if (reader) return reader;
  throw new KbError(
    "unsupported",
    `${name} is not a kind of file that can be read. Save it as one of: ${EXTENSIONS.join(", ")}.`,
  );
}
