import { createInflateRaw } from "node:zlib";
import { KbError } from "../errors.ts";
import { checkUnpackedSize } from "./limits.ts";
import type { SourceFile } from "./reading.ts";

interface Entry {
  name: string;
  deflated: boolean;
  encrypted: boolean;
  declaredSize: number;
  /** Where its local header begins. */
  offset: number;
}

// Signatures and field positions are those of PKWARE's APPNOTE.TXT.
const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const ZIP64_END_OF_DIRECTORY = Buffer.from("PK\x06\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const COMPOUND_FILE = Buffer.from("d0cf11e0a1b11ae1", "hex");
const ENCRYPTED_PACKAGE = Buffer.from("EncryptedPackage", "utf16le");
const CHUNK_BYTES = 2 ** 18;

const view = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const isZip = (bytes: Uint8Array): boolean => view(bytes).toString("latin1", 0, 4) === "PK\x03\x04";

/** The container of .doc, .xls and .ppt, and of any Office file that has a password. */
export const isCompoundFile = (bytes: Uint8Array): boolean => COMPOUND_FILE.equals(bytes.subarray(0, 8));

export function passwordError(name: string): KbError {
  return new KbError("password", `${name} is password-protected. Save a copy without the password and add that.`);
}

/**
 * Call this before a library opens an Office file: it refuses one that is encrypted or unpacks past the limit.
 * Gives the names of the entries, or none if the file is not a zip.
 */
export async function guardZip({ name, bytes }: SourceFile): Promise<string[]> {
  const zip = view(bytes);
  if (isCompoundFile(zip) && zip.includes(ENCRYPTED_PACKAGE)) throw passwordError(name);
  if (!isZip(zip)) return [];
  const entries = directory(zip);
  if (entries.some((entry) => entry.encrypted)) throw passwordError(name);
  checkUnpackedSize(
    name,
    entries.reduce((sum, entry) => sum + entry.declaredSize, 0),
  );

  // The directory may lie, so every entry is also unpacked, counted and thrown away.
  let unpacked = 0;
  for (const { offset } of entries.filter((entry) => entry.deflated)) {
    const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
    for await (const chunk of createInflateRaw({ chunkSize: CHUNK_BYTES }).end(zip.subarray(start))) {
      unpacked += chunk.length;
      checkUnpackedSize(name, unpacked);
    }
  }
  return entries.map((entry) => entry.name);
}

export const entryNames = (zip: Uint8Array): string[] => directory(view(zip)).map((entry) => entry.name);

function directory(zip: Buffer): Entry[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error("its end is missing");
  let at = zip.readUInt32LE(end + 16);
  if (at === IN_ZIP64_FIELD) at = Number(zip.readBigUInt64LE(zip.lastIndexOf(ZIP64_END_OF_DIRECTORY, end) + 48));

  const entries: Entry[] = [];
  while (zip.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const wide = zip64Values(zip.subarray(nameEnd, extraEnd));
    const [declaredSize = 0, packedSize = 0, offset = 0] = [24, 20, 42]
      .map((field) => zip.readUInt32LE(at + field))
      .map((value) => (value === IN_ZIP64_FIELD ? (wide.shift() ?? value) : value));
    entries.push({
      name: zip.toString("utf8", at + 46, nameEnd),
      deflated: zip.readUInt16LE(at + 10) === 8 && packedSize > 0,
      encrypted: (zip.readUInt16LE(at + 8) & 1) === 1,
      declaredSize,
      offset,
    });
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  if (entries.length === 0) throw new Error("its list of contents is missing");
  return entries;
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = Math.floor(extra.readUInt16LE(at + 2) / 8);
    return Array.from({ length }, (_, i) => Number(extra.readBigUInt64LE(at + 4 + i * 8)));
  }
  return [];
}
