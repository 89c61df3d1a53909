import { deflateRawSync } from "node:zlib";

interface Options {
  /** How many entries of the directory point to the one content. */
  copies?: number;
  declaredSize?: number;
  encrypted?: boolean;
}

/** A zip of one content, whose directory says whatever the test wants. */
export function zipFile(
  name: string,
  content: Buffer,
  { copies = 1, declaredSize = content.length, encrypted }: Options = {},
) {
  const packed = deflateRawSync(content);
  const fields = Buffer.alloc(26);
  fields.writeUInt16LE(encrypted ? 1 : 0, 2);
  fields.writeUInt16LE(8, 4);
  fields.writeUInt32LE(packed.length, 14);
  fields.writeUInt32LE(declaredSize, 18);
  fields.writeUInt16LE(name.length, 22);
  const local = Buffer.concat([Buffer.from("PK\x03\x04"), fields, Buffer.from(name), packed]);
  const entry = Buffer.concat([Buffer.from("PK\x01\x02\0\0"), fields, Buffer.alloc(14), Buffer.from(name)]);
  const end = Buffer.concat([Buffer.from("PK\x05\x06"), Buffer.alloc(18)]);
  end.writeUInt32LE(local.length, 16);
  return Buffer.concat([local, ...Array(copies).fill(entry), end]);
}
