import { stripVTControlCharacters } from "node:util";
import { clean } from "../../../text/clean.ts";

// Anything but printable ASCII and the letters of Latin-1.
const MAY_NEED_CLEANING = /[^ -~¡-ÿ]/;

// What people, spreadsheets and statistics offices write where there is no value.
const NO_VALUE =
  /^(?:n\/?a|n\.\s?[ad]\.?|n\/d|k\.\s?a\.|nan|nat|null|\(null\)|\\N|nil|none|missing|unknown|tb[acd]|[+-]?(?:inf(?:inity)?|∞)|<na>|[-–—−.…?:*]{1,3}|[$€£] ?-|[[(][a-z]{1,2}[\])]|#(?:n\/a|nv|div\/0!|value!|ref!|name\?|num!|null!|spill!|calc!|#+))$/i;

const BOOLEANS = new Map([
  ...["true", "wahr", "vrai", "verdadero"].map((word) => [word, true] as const),
  ...["false", "falsch", "faux", "falso"].map((word) => [word, false] as const),
]);

/** The text of a cell as it is stored, or null for a blank. */
export function tidy(text: string): string | null {
  const plain = MAY_NEED_CLEANING.test(text)
    ? clean(stripVTControlCharacters(text)).replace(/[\u00a0\u202f]/g, " ")
    : text;
  return plain.trim() || null;
}

export const meansNoValue = (text: string): boolean => NO_VALUE.test(text);

export const parseBoolean = (text: string): boolean | undefined =>
  text.length < 10 ? BOOLEANS.get(text.toLowerCase()) : undefined;
