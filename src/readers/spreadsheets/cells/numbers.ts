export type DecimalMark = "point" | "comma";

/** Its value under each decimal mark that fits: `1,234` has two, and `1,5` has one. */
export interface WrittenNumber extends Record<DecimalMark, number | undefined> {
  unit?: string | undefined;
  /** Made negative by brackets or a minus behind it, as in accounts. */
  accounting?: boolean;
}

const LONGEST = 64;
// Nearly every cell is settled by one of these three, which are far quicker than the general case.
const PLAIN_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;
const PLAIN_DECIMAL = /^-?(?:0\.\d+|[1-9]\d{0,14}\.(?:\d\d?|\d{4,}))$/;
const PLAINLY_NOT = /^(?:[A-Za-z]{4}|\d+[-/:]\d|[^\d０-９]*$)/;

const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR|kr\.?|zł|Kč|Rs\.?`;
// A lone m, k or s is left out: 5m may be metres, minutes or millions.
const MEASURE =
  "%|‰|°[CF]?|[kcm]m[23]?|m[23]|[km]g|lbs?|oz|ml|ft|mi|km/h|mph|ms|min|hrs?|[kMG]Wh?|[kKMGT]B|ha|pcs|円|元|(?<= )[gmlhst]";
const UNIT = new RegExp(`^(?:${CURRENCY}|${MEASURE})$`, "u");
const DRESSED = new RegExp(
  String.raw`^([-+(]?) ?(${CURRENCY}|%)? ?([-+(]?)([.,]?\d[\d.,' ]*?(?:[eE][-+]?\d+)?)([-)]?) ?(${CURRENCY}|${MEASURE})?([-)]?)$`,
  "u",
);
// The signs that may stand before and behind the digits, and whether they make the number negative.
const NEGATIVE = new Map(Object.entries({ "|": false, "+|": false, "-|": true, "(|)": true, "|-": true }));

// Digits are grouped in threes, or in twos before the last three as in India.
const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(?:0|[1-9]\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})?(?:\.\d*)?(?:e[-+]?\d+)?$/i,
  comma: /^(?:0|[1-9]\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)?(?:,\d+)?(?:e[-+]?\d+)?$/i,
};
// Telephone numbers, network addresses, and codes such as 12E3.
const LOOKALIKE = /^(?:\+[\d ]{8,}|(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1\d\d)|\d+E\d+)$/;

/** Undefined also for digits that a number would spoil: those with a leading zero, and more than it can hold. */
export function parseNumber(text: string): WrittenNumber | undefined {
  if (PLAIN_INTEGER.test(text)) return { point: Number(text), comma: Number(text) };
  if (PLAIN_DECIMAL.test(text)) return { point: Number(text), comma: undefined };
  if (text.length > LONGEST || PLAINLY_NOT.test(text) || LOOKALIKE.test(text)) return undefined;
  const parts = DRESSED.exec(/[^ -~]/.test(text) ? plainSigns(text) : text);
  if (!parts) return undefined;
  const [, outerSign, before, innerSign, digits = "", innerEnd, after, outerEnd] = parts;
  const signs = `${outerSign}${innerSign}|${innerEnd}${outerEnd}`;
  const negative = NEGATIVE.get(signs);
  if (negative === undefined || (before && after)) return undefined;
  const [point, comma] = [valueUnder("point", digits, negative), valueUnder("comma", digits, negative)];
  if (point === undefined && comma === undefined) return undefined;
  return { point, comma, unit: before ?? after, accounting: !signs.endsWith("|") };
}

export const isUnit = (text: string): boolean => UNIT.test(plainSigns(text)) || /^[gmlhst]$/.test(text);

function plainSigns(text: string): string {
  // A raised digit after a number is a footnote, which folding would make part of the number.
  if (/\d[²³¹⁰-⁹]/.test(text)) return text;
  return text.normalize("NFKC").replace(/[−–]/g, "-").replaceAll("’", "'");
}

function valueUnder(mark: DecimalMark, digits: string, negative: boolean): number | undefined {
  if (!DIGITS[mark].test(digits)) return undefined;
  const bare = mark === "point" ? digits.replace(/[,' ]/g, "") : digits.replace(/[.' ]/g, "").replace(",", ".");
  const value = Number(bare);
  if (!Number.isFinite(value) || (value > Number.MAX_SAFE_INTEGER && /^\d+$/.test(bare))) return undefined;
  return negative ? 0 - value : value;
}
