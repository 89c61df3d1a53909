import { KbError } from "../../errors.ts";
import { decodeText } from "../documents/decode-text.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { guardZip, isCompoundFile, isZip } from "../zip.ts";
import { readDelimited } from "./csv/delimited.ts";

const HEAD_LENGTH = 4_096;
const WORKBOOK_PART = /^(xl[/\\]|content\.xml$)/i;
const EXCEL_XML = /<(\w+:)?Workbook[\s>]/;
const HTML = /^\s*<(!doctype html|!--|\?xml|html|head|meta|body|table|style|div|h\d|p>)/i;

/** Goes by what the file is, since exports often carry the wrong ending. */
export async function readSpreadsheet(file: SourceFile): Promise<Reading> {
  const { name, bytes } = file;
  const workbook = async (): Promise<Reading> => (await import("./workbook/workbook.ts")).readWorkbook(file);
  const entries = await guardZip(file);
  if (isZip(bytes) && !entries.some((entry) => WORKBOOK_PART.test(entry))) {
    throw new KbError("unsupported", `${name} is a zip archive, not a spreadsheet. Unpack it and add its files.`);
  }
  if (isZip(bytes) || isCompoundFile(bytes) || isEarlyExcel(bytes)) return workbook();

  const declared = /<meta[^>]{0,200}charset=["']?([\w-]+)/i.exec(
    Buffer.from(bytes.subarray(0, HEAD_LENGTH)).toString("latin1"),
  );
  const { text, warnings } = decodeText(file, declared?.[1]);
  const head = text.slice(0, HEAD_LENGTH);
  if (/^\s*</.test(head) && EXCEL_XML.test(head)) return workbook();
  const reading = HTML.test(head)
    ? (await import("./html-tables.ts")).readHtmlTables(name, text)
    : readDelimited(name, text);
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

/** Before version 5, a workbook was a bare run of records, the first of them BOF. */
function isEarlyExcel([type, version = 1, length = 0, zero]: Uint8Array): boolean {
  return type === 0x09 && [0, 2, 4, 8].includes(version) && length >= 4 && length <= 16 && zero === 0;
}
