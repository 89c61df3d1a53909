// The records that describe a .sav file's variables, as the "System File Format" chapter of GNU PSPP's guide has them.
import { KbError } from "../../../errors.ts";
import { checkLimit } from "../../limits.ts";
import type { SourceFile } from "../../reading.ts";
import { passwordError } from "../../zip.ts";
import { Cursor } from "../cursor.ts";

/** A case is a run of slots of this size. A number takes one, and a string as many as it needs. */
export const SLOT_BYTES = 8;

/** Names and labels stay bytes here, since the record that gives their encoding comes after them. */
export interface Field {
  name: Buffer;
  label: Buffer;
  /** Where in a case its bytes are. A number has a single piece of width 0, and a long string has several. */
  pieces: { offset: number; width: number }[];
  format: number;
  missingValues: Buffer[];
  missingRange?: [low: number, high: number];
  valueLabels: [code: Buffer, meaning: Buffer][];
}

export interface Dictionary {
  fields: Field[];
  caseBytes: number;
  /** Negative when the writer didn't know. */
  caseCount: number;
  compression: number;
  bias: number;
  notes: Buffer[];
  extensions: { subtype: number; record: Cursor }[];
  /** At the first byte of the data. */
  file: Cursor;
}

const RECORD = { variable: 2, valueLabels: 3, labelledVariables: 4, document: 6, extension: 7, end: 999 };
const CONTINUATION = -1;
const LAYOUT_CODE_AT = 64;
const DOCUMENT_LINE_BYTES = 80;

const roundUp = (length: number, unit: number): number => Math.ceil(length / unit) * unit;

export function readDictionary(source: SourceFile): Dictionary {
  const file = open(source);
  const [compression, , caseCount, bias] = [file.seek(72).int32(), file.int32(), file.int32(), file.float64()];
  const notes = [file.seek(109).bytes(64)];
  file.skip(3);

  const slots: (Field | undefined)[] = [];
  const extensions: Dictionary["extensions"] = [];
  for (let type = file.int32(); type !== RECORD.end; type = file.int32()) {
    if (type === RECORD.variable) slots.push(readField(file, slots.length * SLOT_BYTES));
    else if (type === RECORD.valueLabels) readValueLabels(file, slots);
    else if (type === RECORD.document) notes.push(...file.list(file.int32(), () => file.bytes(DOCUMENT_LINE_BYTES)));
    else if (type === RECORD.extension)
      extensions.push({ subtype: file.int32(), record: file.part(file.uint(4) * file.uint(4)) });
    else throw new Error(`it has a record of the unknown type ${type}`);
  }
  file.skip(4);
  checkLimit(source.name, "rows", caseCount);
  const fields = slots.filter((field) => field !== undefined);
  return { fields, caseBytes: slots.length * SLOT_BYTES, caseCount, compression, bias, notes, extensions, file };
}

function open({ name, bytes }: SourceFile): Cursor {
  const head = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  if (head.startsWith("ENCRYPTED", 8)) throw passwordError(name);
  if (head.startsWith("\x5b\xc6\xd3") || head.includes("SPSS PORT FILE")) {
    throw new KbError(
      "unsupported",
      `${name} is a portable or mainframe SPSS file. Open it in SPSS or PSPP and save it as .sav.`,
    );
  }
  if (!/^\$FL[23]/.test(head)) throw new Error("it is not an SPSS data file");
  // The layout code is 2 or 3, so its first byte is zero only when big-endian.
  return new Cursor(bytes, bytes[LAYOUT_CODE_AT] !== 0);
}

/** Undefined for a record that only continues the string before it. */
function readField(file: Cursor, offset: number): Field | undefined {
  const [width, hasLabel, missingCount, printFormat] = [file.int32(), file.int32(), file.int32(), file.int32()];
  file.skip(4);
  const name = trimmed(file.bytes(8));
  const labelLength = hasLabel ? file.int32() : 0;
  const label = file.bytes(roundUp(labelLength, 4)).subarray(0, labelLength);
  // A negative count says that the first two values are the ends of a range.
  const range = missingCount < 0 && { missingRange: [file.float64(), file.float64()] as [number, number] };
  const missingValues = file.list(range ? -missingCount - 2 : missingCount, () => file.bytes(SLOT_BYTES));
  if (width === CONTINUATION) return undefined;
  if (width < 0 || width > 255) throw new Error(`a variable is ${width} bytes wide`);
  return {
    name,
    label,
    pieces: [{ offset, width }],
    format: (printFormat >> 16) & 0xff,
    missingValues,
    ...range,
    valueLabels: [],
  };
}

function readValueLabels(file: Cursor, slots: (Field | undefined)[]): void {
  const labels = file.list(file.int32(), (): [Buffer, Buffer] => {
    const [code, length] = [file.bytes(SLOT_BYTES), file.uint(1)];
    return [code, file.bytes(roundUp(length + 1, 8) - 1).subarray(0, length)];
  });
  if (file.int32() !== RECORD.labelledVariables) throw new Error("some value labels belong to no variable");
  for (const field of file.list(file.int32(), () => slots[file.int32() - 1])) if (field) field.valueLabels = labels;
}

/** Without the spaces, or NULs, that pad it. */
export function trimmed(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x20 && byte !== 0) + 1);
}
