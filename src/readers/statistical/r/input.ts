import { endianness } from "node:os";
import { Cursor } from "../cursor.ts";

export const NA_INTEGER = -(2 ** 31);

/** The numbers and strings of a serialised R object, in whichever of its three notations. */
export interface Input {
  int(): number;
  ints(count: number): Int32Array;
  doubles(count: number): Float64Array;
  string(length: number): Buffer;
  raw(length: number): Uint8Array;
  list<Item>(count: number, item: () => Item): Item[];
}

export function openInput(bytes: Uint8Array): Input {
  const notation = String.fromCharCode(bytes[0] ?? 0);
  if (!"XBA".includes(notation) || ![0x0a, 0x0d].includes(bytes[1] ?? 0)) throw new Error("it is not an R data file");
  const cursor = new Cursor(bytes.subarray(2), notation === "B");
  return notation === "A" ? asciiInput(cursor) : binaryInput(cursor);
}

function binaryInput(cursor: Cursor): Input {
  // The bytes are copied as they are, because a 64-bit integer is stored as a double with the same bits.
  const native = (count: number, size: 4 | 8): ArrayBuffer => {
    const { buffer } = new Uint8Array(cursor.bytes(count * size));
    if (cursor.littleEndian !== (endianness() === "LE")) Buffer.from(buffer)[size === 4 ? "swap32" : "swap64"]();
    return buffer;
  };
  return {
    int: () => cursor.int32(),
    ints: (count) => new Int32Array(native(count, 4)),
    doubles: (count) => new Float64Array(native(count, 8)),
    string: (length) => cursor.bytes(length),
    raw: (length) => cursor.bytes(length),
    list: (count, item) => cursor.list(count, item),
  };
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", v: "\v", b: "\b", r: "\r", f: "\f", a: "\x07" };

/** One item a line. */
function asciiInput(cursor: Cursor): Input {
  if (cursor.buffer[0] === 0x0a) cursor.skip(1);
  const line = (): string =>
    cursor.ascii(cursor.buffer.indexOf(0x0a, cursor.position) + 1 - cursor.position || -1).trimEnd();
  const double = (): number => Number(line().replace("Inf", "Infinity"));
  const int = (): number => {
    const value = double();
    return Number.isNaN(value) ? NA_INTEGER : value | 0;
  };
  const unescaped = (_: string, code: string): string =>
    /\d/.test(code) ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code);
  return {
    int,
    ints: (count) => Int32Array.from(cursor.list(count, int)),
    doubles: (count) => Float64Array.from(cursor.list(count, double)),
    string: () => Buffer.from(line().replace(/\\([0-7]{1,3}|.)/g, unescaped), "latin1"),
    raw: (length) => Uint8Array.from(cursor.list(length, () => Number.parseInt(line(), 16))),
    list: (count, item) => cursor.list(count, item),
  };
}
