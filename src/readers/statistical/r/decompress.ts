import { createGunzip } from "node:zlib";
import bzip from "seek-bzip";
import xz from "xz-decompress";
import { KbError } from "../../../errors.ts";
import { checkUnpackedSize } from "../../limits.ts";
import type { SourceFile } from "../../reading.ts";
import { Cursor } from "../cursor.ts";
import { gather } from "../unpack.ts";

const CHUNK_BYTES = 2 ** 18;

export async function decompress({ name, bytes }: SourceFile): Promise<Uint8Array> {
  const magic = Buffer.from(bytes.subarray(0, 5)).toString("latin1");
  if (magic.startsWith("\x1f\x8b")) return gather(name, createGunzip({ chunkSize: CHUNK_BYTES }).end(bytes));
  if (magic.startsWith("BZh")) return bunzip(name, bytes);
  if (magic === "\xfd7zXZ") return gather(name, new xz.XzReadableStream(new Blob([bytes]).stream()));
  if (magic.startsWith("\x28\xb5\x2f\xfd")) {
    throw new KbError("unsupported", `${name} is compressed with zstd. Save it again with compress = "gzip".`);
  }
  return bytes;
}

/** The library's own buffers would read past the end of a cut file, and grow without limit. */
function bunzip(name: string, bytes: Uint8Array): Buffer {
  const packed = new Cursor(bytes, false);
  const input = {
    readByte: () => packed.uint(1),
    eof: () => packed.left === 0,
    read: (into: Uint8Array, offset: number, length: number) => packed.bytes(length).copy(into, offset),
  };
  const chunks: Buffer[] = [];
  let [chunk, size] = [Buffer.alloc(0), 0];
  const writeByte = (byte: number): void => {
    if (size % CHUNK_BYTES === 0) {
      checkUnpackedSize(name, size + 1);
      chunk = Buffer.alloc(CHUNK_BYTES);
      chunks.push(chunk);
    }
    chunk[size++ % CHUNK_BYTES] = byte;
  };
  bzip.decode(input, { writeByte }, true);
  return Buffer.concat(chunks, size);
}
