import { checkUnpackedSize } from "../limits.ts";

/** Joins what a decompressor gives, and stops it at the limit. */
export async function gather(name: string, stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkUnpackedSize(name, size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
