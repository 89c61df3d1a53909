import { isUtf8 } from "node:buffer";
import chardet from "chardet";
import iconv from "iconv-lite";

export interface Decoded {
  text: string;
  /** Set when nothing in the file settled its encoding, so that the reader can say what it assumed. */
  guessed?: string;
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0x00, 0x00]],
  ["utf-32be", [0x00, 0x00, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const SAMPLE_BYTES = 65_536;

/** The one place where bytes become text. `declared` is an encoding that the file names for itself. */
export function decode(bytes: Uint8Array, declared?: string): Decoded {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => buffer[i] === byte))?.[0];
  const known = marked ?? unmarkedUtf16(buffer) ?? (isUtf8(buffer) ? "utf-8" : undefined);
  if (known) return { text: iconv.decode(buffer, known) };
  if (declared && iconv.encodingExists(declared)) return { text: iconv.decode(buffer, declared) };
  const guessed = guess(buffer);
  return { text: iconv.decode(buffer, guessed), guessed };
}

/** In UTF-16, spaces, digits and Latin letters put a zero in every other byte. */
function unmarkedUtf16(buffer: Buffer): string | undefined {
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < Math.max(2, sample.length / 20)) return undefined;
  if (odd > even * 10) return "utf-16le";
  return even > odd * 10 ? "utf-16be" : undefined;
}

function guess(buffer: Buffer): string {
  const detected = chardet.detect(buffer.subarray(0, SAMPLE_BYTES));
  const usable = detected && !/^(ISO-8859-1|UTF-.*|ASCII)$/.test(detected) && iconv.encodingExists(detected);
  return usable ? detected : "windows-1252";
}
