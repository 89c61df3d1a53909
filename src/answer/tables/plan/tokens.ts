import { stem } from "../../../text/stem.ts";

export interface Token {
  /** As it was typed. */
  raw: string;
  /** In lower case, without accents or apostrophes. */
  text: string;
  /** What its forms share: `order` for "ordered", `jan` for "January". */
  stem: string;
  /** The same, but only across singular and plural: `Market` and `Marketing` are different values.  */
  base: string;
  number?: number;
}

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

const SAME_AS = new Map([
  ...[...MONTHS, "Sept"].map((month) => [month.toLowerCase(), month.toLowerCase().slice(0, 3)] as const),
  ...Object.entries({ women: "female", woman: "female", men: "male", man: "male" }),
]);
/** "Who owns it?" asks for the `Owner`. The stemmer leaves these apart. */
const DOERS = new Map(
  Object.entries({ owner: "own", winner: "win", director: "direct", writer: "write", buyer: "buy" }),
);
const SMALL_NUMBERS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const SCALES: Record<string, number> = { k: 1e3, thousand: 1e3, million: 1e6, bn: 1e9, billion: 1e9, m: 1e6 };
// Without a currency sign, 5m may be metres or minutes.
const SCALE = String.raw`k|thousand|million|bn|billion|(?<=\p{Sc}[\d.,]{1,12})m`;
const SIGNS: Record<string, string> = {
  ">=": "at least",
  "≥": "at least",
  "<=": "at most",
  "≤": "at most",
  "!=": "not",
  "<>": "not",
  ">": "more than",
  "<": "less than",
  "&": "and",
};

const DATE = String.raw`\d{4}-\d\d-\d\d`;
const DIGITS = String.raw`(?<digits>(?:(?<![\p{L}\p{N}])-)?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|(?<!\S)\.\d+)`;
const NUMBER = String.raw`${DIGITS}(?: ?(?<scale>${SCALE}))?(?![\p{L}\p{N}])(?: ?%| percent\b)?`;
const WORD = String.raw`[\p{L}\p{M}\p{N}]+(?:['’]\p{L}+)?`;
// A plus after a number ("50+") changes what is asked, so it must stand as a word that nothing accounts for.
const TOKEN = new RegExp(`${DATE}|${NUMBER}|${WORD}|(?<=\\d)\\+`, "giu");

/** Questions, headers and cells are all cut up in this one way, so that they can be compared. */
export function tokenize(text: string): Token[] {
  const spelled = text.replace(/[<>!]=|<>|[<>≥≤&]/g, (sign) => ` ${SIGNS[sign]} `).replace(/(?<!\d ?)%/g, " percent ");
  return Array.from(spelled.matchAll(TOKEN), ({ 0: raw, groups: { digits, scale = "" } = {} }) => {
    if (digits) {
      const number = Number((Number(digits.replaceAll(",", "")) * (SCALES[scale.toLowerCase()] ?? 1)).toPrecision(15));
      // A code keeps its leading zeros: 007 is not 7.
      const text = /^0\d/.test(digits) ? digits : String(number);
      return { raw, text, stem: text, base: text, number };
    }
    const text = raw
      .toLowerCase()
      .replace(/['’]s$|['’]/, "")
      .normalize("NFD")
      .replace(/(?<=[a-z])\p{M}+/gu, "")
      .normalize("NFC");
    const number = SMALL_NUMBERS.indexOf(text);
    const base = SAME_AS.get(text) ?? text.replace(/(?<=..)ies$/, "y").replace(/(?<=ss|x|ch|sh)es$|(?<=..[^s])s$/, "");
    return {
      raw,
      text,
      base,
      stem: stem(SAME_AS.get(text) ?? DOERS.get(base) ?? text, "english"),
      ...(number >= 0 && { number }),
    };
  });
}

/** `unitPrice` is two words in a header, though `McDonald` is one in a cell. */
export const tokenizeName = (name: string): Token[] => tokenize(name.replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, " "));

export const phraseOf = (tokens: Token[]): string => tokens.map(({ text }) => text).join(" ");
