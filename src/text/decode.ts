import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { guessCodePage } from "./code-pages.ts";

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

const UTF8_SEQUENCE = /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|[\xe1-\xef][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})[\x80-\xbf]/g;
const HIGH_BYTES = /[\x80-\xff]+/g;

/** The one place where bytes become text. `declared` is an encoding that the file names for itself. */
export function decode(bytes: Uint8Array, declared?: string): Decoded {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => buffer[i] === byte))?.[0];
  const wide = marked === "utf-8" ? undefined : (marked ?? unmarkedUtf16(buffer));
  if (wide || isUtf8(buffer)) return { text: iconv.decode(buffer, wide ?? "utf-8") };
  const named = !marked && declared && codePage(declared);
  if (named) return { text: iconv.decode(buffer, named) };
  if (marked || isMostlyUtf8(buffer)) return { text: mend(buffer), guessed: "UTF-8 mixed with windows-1252" };
  const guessed = guessCodePage(buffer);
  return { text: iconv.decode(buffer, guessed), guessed };
}

/** The legacy encoding that a label stands for. As in browsers, Latin-1 and ASCII mean Windows-1252. */
export function codePage(label: string): string | undefined {
  if (/^(iso[-_]?8859-1|latin-?1|(us-)?ascii)$/i.test(label)) return "windows-1252";
  return !/^(utf|ucs)/i.test(label) && iconv.encodingExists(label) ? label : undefined;
}

/** In UTF-16, spaces, digits, line ends and Latin letters put a zero in every other byte. */
function unmarkedUtf16(buffer: Buffer): string | undefined {
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  // Cyrillic, Greek and Arabic put a control character there instead, and Chinese is not valid UTF-8.
  const plain = isUtf8(buffer) && !sample.some((byte) => byte > 0 && byte < 8);
  if (Math.max(even, odd) < Math.max(2, sample.length / (plain ? 4 : 100))) return undefined;
  if (odd > even * 4) return "utf-16le";
  return even > odd * 4 ? "utf-16be" : undefined;
}

/** Whether this is UTF-8 with text pasted in from a code page. A code page alone makes few valid runs, by chance. */
function isMostlyUtf8(buffer: Buffer): boolean {
  let [valid, invalid] = [0, 0];
  for (const [run] of buffer.toString("latin1").matchAll(HIGH_BYTES)) {
    if (run.replace(UTF8_SEQUENCE, "") === "") valid += run.length;
    else invalid += run.length;
    if (valid + invalid > SAMPLE_BYTES) break;
  }
  return valid > invalid;
}

function mend(buffer: Buffer): string {
  return buffer
    .toString("latin1")
    .replace(HIGH_BYTES, (run) => {
      const bytes = Buffer.from(run, "latin1");
      const sequences = run.match(UTF8_SEQUENCE)?.join("").length ?? 0;
      return sequences * 2 > run.length ? bytes.toString() : iconv.decode(bytes, "windows-1252");
    })
    .replace(/^\ufeff/, "");
}
