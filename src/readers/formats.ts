import { extname } from "node:path";
import { KbError } from "../errors.ts";
import { documentReaders } from "./documents/readers.ts";
import type { Reader, SourceFile } from "./reading.ts";
import { spreadsheetReaders } from "./spreadsheets/readers.ts";
import { statisticalReaders } from "./statistical/readers.ts";
import { entryNames, isZip } from "./zip.ts";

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

const OPENINGS = { pdf: /^%PDF-\d/, dta: /^<stata_dta>/, sav: /^\$FL[23]@\(#\)/, rda: /^RDX[23]\nX\n/ };
const MAIN_PARTS = { docx: "word/document.xml", pptx: "ppt/presentation.xml", xlsx: "xl/workbook.xml" };

/** The reader for what the file is, where its content leaves no doubt, and otherwise for what its name says. */
export function readerOf({ name, bytes }: SourceFile): Reader {
  const byName = readerFor(name);
  const head = Buffer.from(bytes.subarray(0, 16)).toString("latin1");
  const entries = isZip(bytes) ? entryNames(bytes) : [];
  const [kind] =
    Object.entries(OPENINGS).find(([, opening]) => opening.test(head)) ??
    Object.entries(MAIN_PARTS).find(([, part]) => entries.includes(part)) ??
    [];
  return READERS.find(({ extensions }) => kind && extensions.includes(kind)) ?? byName;
}
