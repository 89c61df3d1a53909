import { isAscii, isUtf8 } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import iconv from "iconv-lite";
import { guessCodePage } from "../../text/code-pages.ts";
import { codePage } from "../../text/decode.ts";
import type { Reading } from "../reading.ts";
import { guessedEncoding } from "../remarks.ts";

/** `declared` is the encoding that the file gives for this string, if any. */
export type DecodeString = (bytes: Buffer, declared?: string) => string;

const USUAL = "windows-1252";
const SAMPLED_STRINGS = 1_000;

/**
 * Runs a reader whose strings may be in a code page that the file doesn't name. Such strings are too short to tell
 * by, so they are judged together afterwards, and the file is read again if the first assumption was wrong.
 */
export function withStrings(read: (decode: DecodeString) => Reading): Reading {
  const unknown = new Set<string>();
  let assumed = USUAL;
  const decode: DecodeString = (bytes, declared = "") => {
    if (isAscii(bytes)) return bytes.toString();
    const saysUtf8 = /^utf-?8$/i.test(declared);
    const named = codePage(declared) ?? (saysUtf8 || assumed === USUAL ? undefined : assumed);
    // Some writers label UTF-8 as Western. In other code pages a short word may be valid UTF-8 by chance.
    if (isUtf8(bytes) && (!named || /1252$/.test(named))) return bytes.toString();
    if (named) return iconv.decode(bytes, named);
    // A field of fixed width may end in the middle of a character.
    const whole = new StringDecoder().write(bytes);
    if (!whole.includes("\ufffd") && (saysUtf8 || whole.length < Buffer.byteLength(whole))) return whole;
    if (unknown.size < SAMPLED_STRINGS) unknown.add(bytes.toString("latin1"));
    return iconv.decode(bytes, assumed);
  };

  const first = read(decode);
  if (unknown.size === 0) return first;
  assumed = guessCodePage(Buffer.from([...unknown].join(" "), "latin1"));
  const reading = assumed === USUAL ? first : read(decode);
  return { ...reading, warnings: [guessedEncoding(assumed), ...reading.warnings] };
}
