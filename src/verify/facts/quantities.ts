import { ANY_UNIT, type Unit, unitOf } from "./units.ts";

export interface Quantity {
  /** As written, with its unit. */
  text: string;
  index: number;
  /** Without its scale. There are two readings where `1.500` or `5 pm` allows them. */
  values: number[];
  /** 1e6 for `5 million`. */
  scale: number;
  /** The place value of the last digit that it vouches for: 0.1 for `2.5`, and 100 for `about 1,200`. */
  precision: number;
  unit: Unit | undefined;
  spelled: boolean;
  /** `401k` for `401K` and `401(k)` alike, where the letter may be part of a name and no scale. */
  label?: string | undefined;
}

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split(" ");
const WORD_VALUES = new Map([
  ...SMALL.map((word, i) => [word, i] as const),
  ...TENS.map((word, i) => [word, 20 + 10 * i] as const),
  ...ORDINALS.map((word, i) => [word, i + 1] as const),
  ...Object.entries({ a: 1, an: 1, each: 1, every: 1, per: 1, once: 1, twice: 2, half: 0.5 }),
]);
export const NUMBER_WORDS = [
  ...SMALL,
  ...TENS,
  ...ORDINALS,
  "twice",
  "dozen",
  "hundred",
  "thousand",
  "million",
  "billion",
];
const SCALES: Record<string, number> = {
  ...{ dozen: 12, hundred: 100, k: 1e3, thousand: 1e3, 万: 1e4, 亿: 1e8, trillion: 1e12 },
  ...{ m: 1e6, mn: 1e6, million: 1e6, millionen: 1e6, millones: 1e6, b: 1e9, bn: 1e9, billion: 1e9 },
};

const HEDGE = "about|around|approximately|roughly|nearly|almost|over|some|more than|less than|under|~|≈";
const DIGITS = String.raw`\d{1,3}(?:[\u00a0\u202f']\d{3}| 000)+(?!\d)|\d{1,30}(?:[.,]\d{1,30}){0,6}(?::00)?|(?<![\p{L}\d.])\.\d+`;
const WORDS = String.raw`\b(?:(?:${TENS.join("|")})[- ](?:${SMALL.slice(1, 10).join("|")})|${[...WORD_VALUES.keys()].join("|")})\b`;
const SCALE = String.raw`(?:[kmb]|[- ]?(?:${Object.keys(SCALES)
  .filter((word) => word.length > 1)
  .join("|")}))\b|[万亿]`;
const QUALIFIER = "(?:working|business|calendar|consecutive|paid|unpaid|full|extra|additional|more|vacation|sick|US) ";
const LABEL = /^(\d+)(?: ?\(|-)?([a-z])s?\b/i;
const LONGEST_LABEL = 12;
const RANGE = /^(?: ?[-–] ?| (?:to|and|or) )$/;
const QUANTITY = new RegExp(
  String.raw`(?<hedge>(?<!\p{L})(?:${HEDGE}) ?)?(?<text>(?:(?<sign>[$€£¥₹]|\b(?:usd|eur|gbp|chf)) ?)?` +
    String.raw`(?:(?<digits>${DIGITS})|(?<words>${WORDS}))(?<scale>${SCALE})?\)?(?:[-\s]?(?:${QUALIFIER}){0,2}(?<unit>${ANY_UNIT}))?)`,
  "giu",
);

/** The numbers in a text, in digits or in English words, each with its unit. */
export function quantitiesIn(text: string): Quantity[] {
  return readAll(text).map((low, i, all) => {
    // In `5 to 10 million dollars`, both ends have the scale and the unit.
    const high = all[i + 1];
    const range = high && RANGE.test(text.slice(low.index + low.text.length, high.index));
    if (!range || low.scale > 1 || (low.values[0] ?? 0) >= (high.values[0] ?? 0)) return low;
    return { ...low, scale: high.scale, unit: low.unit ?? high.unit };
  });
}

/** The scale that a table's title gives to all its figures, as in `(in millions)`. */
export function scaleOfFigures(text: string): number | undefined {
  return SCALES[
    /(?:\bin |\(|[$€£] ?)(thousand|million|billion)s\b(?! of (?!\w* ?(?:dollars|euros|pounds)))/i
      .exec(text)?.[1]
      ?.toLowerCase() ?? ""
  ];
}

function readAll(text: string): Quantity[] {
  return [...text.matchAll(QUANTITY)].flatMap((match) => {
    const { hedge = "", text = "", sign, digits, words, scale, unit: after } = match.groups ?? {};
    const unit = unitOf(sign ?? after);
    if (/^(?:an?|each|every|per)$/i.test(words ?? "") && !unit && !scale) return [];
    const common = {
      text: text.replace(/\)$/, ""),
      index: match.index + hedge.length,
      scale: SCALES[scale?.toLowerCase().replace(/^[- ]/, "") ?? ""] ?? 1,
      unit,
      spelled: digits === undefined,
    };
    if (digits === undefined) return { ...common, values: [valueOfWords(words ?? "")], precision: 0 };
    const label = LABEL.exec(match.input.slice(common.index, common.index + LONGEST_LABEL))
      ?.slice(1)
      .join("")
      .toLowerCase();
    return readDigits(digits.replace(/:00$/, "")).map((values) => ({
      ...common,
      label,
      values: unit?.measures === "afternoon" ? values.flatMap((hour) => [hour, hour + 12]) : values,
      precision: precisionOf(digits, values[0] ?? 0, hedge !== ""),
    }));
  });
}

function valueOfWords(words: string): number {
  return words.split(/[- ]/).reduce((sum, word) => sum + (WORD_VALUES.get(word.toLowerCase()) ?? 0), 0);
}

/** One number with each of its readings, or several numbers when it is something like `1.2.3`. */
function readDigits(digits: string): number[][] {
  const plain = digits.replace(/[\s']/g, "");
  if (/^[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?$/.test(plain)) return [[Number(plain.replaceAll(",", ""))]];
  const withPoint = /^\d*\.?\d+$/.test(plain) ? [Number(plain)] : [];
  const withComma = /^([1-9]\d{0,2}(\.\d{3})+(,\d+)?|\d+,\d+)$/.test(plain)
    ? [Number(plain.replaceAll(".", "").replace(",", "."))]
    : [];
  const readings = [...withPoint, ...withComma];
  return readings.length > 0 ? [readings] : plain.split(/[.,]/).map((part) => [Number(part)]);
}

function precisionOf(digits: string, value: number, hedged: boolean): number {
  const decimals = /[.,](\d+)$/.exec(digits)?.[1] ?? "";
  if (!Number.isInteger(value) || (decimals && decimals.length < 3)) return 10 ** -decimals.length;
  return hedged && value !== 0 ? 10 ** (/0*$/.exec(String(value))?.[0].length ?? 0) : 1;
}

/** Whether `claimed` is `value`, rounded to the digits that it shows. */
export function roundsFrom(claimed: Quantity, value: number): boolean {
  const slack = (claimed.precision * claimed.scale) / 2 + Math.abs(value) * 1e-9;
  return claimed.values.some((reading) => Math.abs(reading * claimed.scale - value) <= slack);
}

/** Whether `stated` bears out `claimed`: the same amount, perhaps rounded or in another unit of the same measure. */
export function bearsOut(stated: Quantity, claimed: Quantity): boolean {
  if (claimed.label && claimed.label === stated.label) return true;
  const [from, to] = [stated.unit, claimed.unit];
  if (from && to && from.measures !== to.measures) return false;
  const factors = [from && to ? (stated.scale * from.size) / to.size : stated.scale];
  // A share may be stated as a fraction.
  if (!from && to?.measures === "percent" && stated.values.some((value) => value < 1)) factors.push(100);
  const fraction = from?.measures === "percent" && !to && claimed.values.every((value) => value < 1);
  if (fraction && stated.values.some((value) => roundsFrom({ ...claimed, precision: 0 }, value / 100))) return true;
  // Ten days are not "1 week", though 1.4 rounds to 1.
  const exact = from && to && from.size !== to.size && claimed.precision === 1 && (claimed.values[0] ?? 0) < 20;
  const target = exact ? { ...claimed, precision: 0 } : claimed;
  return stated.values.some((value) => factors.some((factor) => roundsFrom(target, value * factor)));
}
