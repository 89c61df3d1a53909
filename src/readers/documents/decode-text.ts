import { KbError } from "../../errors.ts";
import { decode } from "../../text/decode.ts";
import type { SourceFile } from "../reading.ts";
import { guessedEncoding } from "../remarks.ts";

const SAMPLE_CHARACTERS = 8192;
// About one random byte in ten is a control character. Text has next to none, though it may be padded with NUL.
const MOST_CONTROLS = 0.04;
// biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what this counts
const CONTROLS = /[\u0001-\u0007\u000e-\u001a\u001c-\u001f]/g;

// biome-ignore lint/suspicious/noControlCharactersInRegex: output saved from a terminal has these
const COLOUR_CODES = /\u001b\[[\d;]*[mK]/g;

/** The text of a file that should be text, with a warning if its encoding had to be guessed. */
export function decodeText({ name, bytes }: SourceFile, declared?: string): { text: string; warnings: string[] } {
  const { text: raw, guessed } = decode(bytes, declared);
  const text = raw.replace(COLOUR_CODES, "");
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  if ((sample.match(CONTROLS)?.length ?? 0) > Math.max(3, sample.length * MOST_CONTROLS)) {
    throw new KbError("corrupt", `${name} is not text. Give it the ending of the kind of file that it is.`);
  }
  return { text, warnings: guessed ? [guessedEncoding(guessed)] : [] };
}
