import { createInflate } from "node:zlib";
import { checkUnpackedSize } from "../../limits.ts";
import { Cursor } from "../cursor.ts";
import { gather } from "../unpack.ts";
import { type Dictionary, SLOT_BYTES } from "./dictionary.ts";

export const SYSTEM_MISSING = -Number.MAX_VALUE;

const COMPRESSION = { none: 0, bytecode: 1, zlib: 2 };
/** Any other code is a small whole number, plus the bias. */
const CODE = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 };

/** The cases as they would be in a file without compression. */
export async function readCases(name: string, { file, compression, bias }: Dictionary): Promise<Cursor> {
  if (compression === COMPRESSION.none) return file.part(file.left);
  if (compression === COMPRESSION.bytecode) return expand(name, file.part(file.left), bias);
  if (compression === COMPRESSION.zlib)
    return expand(name, new Cursor(await gather(name, blocks(file)), file.littleEndian), bias);
  throw new Error(`it has the unknown compression ${compression}`);
}

/** A .zsav file has the bytecode in zlib blocks, which are listed at its end. */
async function* blocks(file: Cursor): AsyncGenerator<Uint8Array> {
  file.skip(8);
  file.seek(file.uint(8) + 20);
  const list = file.list(file.int32(), () => {
    const [, offset, , length] = [file.uint(8), file.uint(8), file.uint(4), file.uint(4)];
    return { offset, length };
  });
  for (const { offset, length } of list) yield* createInflate().end(file.seek(offset).bytes(length));
}

function expand(name: string, packed: Cursor, bias: number): Cursor {
  let size = 0;
  eachSlot(packed, () => {
    size += SLOT_BYTES;
  });
  checkUnpackedSize(name, size);

  const cases = Buffer.alloc(size);
  const view = new DataView(cases.buffer, cases.byteOffset, size);
  let at = 0;
  eachSlot(packed, (code, literal) => {
    if (code === CODE.literal) packed.buffer.copy(cases, at, literal, literal + SLOT_BYTES);
    else if (code === CODE.spaces) cases.fill(" ", at, at + SLOT_BYTES);
    else view.setFloat64(at, code === CODE.missing ? SYSTEM_MISSING : code - bias, packed.littleEndian);
    at += SLOT_BYTES;
  });
  return new Cursor(cases, packed.littleEndian);
}

/** Codes come eight at a time, followed by the literals that they call for. */
function eachSlot(packed: Cursor, visit: (code: number, literal: number) => void): void {
  for (packed.seek(0); packed.left > 0; ) {
    for (const code of packed.bytes(Math.min(8, packed.left))) {
      if (code === CODE.end) return;
      if (code !== CODE.padding) visit(code, code === CODE.literal ? packed.skip(SLOT_BYTES) : 0);
    }
  }
}
