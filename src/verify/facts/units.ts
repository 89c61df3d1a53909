export interface Unit {
  /** Quantities can be compared only when they measure the same thing. */
  measures: string;
  /** In the smallest unit of that measure. */
  size: number;
}

const HOUR = 3_600;
const DAY = 24 * HOUR;

// Months and years are a measure of their own, since a month is no fixed number of days.
const SPELLINGS: [measures: string, size: number, pattern: string][] = [
  ["time", 0.001, "ms|milliseconds?"],
  ["time", 1, "secs?|seconds?|sekunden?|segundos?|secondes?|секунд\\p{L}*|秒"],
  ["time", 60, "mins?|minutes?|minuten|minutos?|минут\\p{L}*|分钟"],
  ["time", HOUR, "h|hrs?|hours?|stunden?|horas?|heures?|час(?:а|ов)?|小时"],
  ["time", DAY, "days?|(?:arbeits|werk|kalender|urlaubs)?tag(?:e|en)?|días?|jours?|день|дн(?:я|ей)|天"],
  ["time", 7 * DAY, "weeks?|wochen?|semanas?|semaines?|недел\\p{L}+|周"],
  ["months", 1, "months?|monat(?:e|en)?|mes(?:es)?|mois|месяц\\p{L}*|个月"],
  ["months", 12, "yrs?|years?|jahr(?:e|en)?|años?|ans|лет"],
  ["months", 120, "decades?"],
  ["morning", 1, "a\\.m\\.?|am"],
  ["afternoon", 1, "p\\.m\\.?|pm"],
  ["percent", 1, "%|per ?cent|percentage(?: points?)?|prozent|por ciento|процент\\p{L}*"],
  ["dollars", 1, "¢|cents?"],
  ["dollars", 100, "\\$|usd|dollars?|dólares"],
  ["euros", 1, "€|eur|euros?|евро"],
  ["pounds", 1, "£|gbp|pounds?|lbs?"],
  ["yen", 1, "¥|jpy|yen|cny|yuan|元"],
  ["rupees", 1, "₹|inr|rupees?"],
  ["francs", 1, "chf|francs?"],
  ["length", 1, "mm|millimet(?:er|re)s?"],
  ["length", 10, "cm|centimet(?:er|re)s?"],
  ["length", 1e3, "met(?:er|re)s?"],
  ["length", 1e6, "km|kilomet(?:er|re)s?"],
  ["length", 25.4, "inch(?:es)?"],
  ["length", 304.8, "ft|foot|feet"],
  ["length", 1_609_344, "miles?"],
  ["mass", 1, "mg|milligrams?"],
  ["mass", 1e3, "g|grams?"],
  ["mass", 1e6, "kg|kilos?|kilograms?"],
  ["mass", 1e9, "tons?|tonnes?"],
  ["mass", 28_349.5, "oz|ounces?"],
  ["volume", 1, "ml|millilit(?:er|re)s?"],
  ["volume", 1e3, "lit(?:er|re)s?"],
  ["volume", 3_785.4, "gallons?"],
  ["data", 1e3, "ki?b|kilobytes?"],
  ["data", 1e6, "mi?b|megabytes?"],
  ["data", 1e9, "gi?b|gigabytes?"],
  ["data", 1e12, "ti?b|terabytes?"],
  ["celsius", 1, "(?:°|º|degrees?) ?(?:c|celsius)"],
  ["fahrenheit", 1, "(?:°|º|degrees?) ?(?:f|fahrenheit)"],
];

const UNITS = SPELLINGS.map(([measures, size, pattern]) => ({
  unit: { measures, size },
  pattern: new RegExp(`^(?:${pattern})$`, "iu"),
}));

/** A regular expression's source for any unit. Chinese has no spaces, so there a letter may follow. */
export const ANY_UNIT = `(?:${SPELLINGS.map(([, , pattern]) => pattern).join("|")})(?![\\p{sc=Latin}\\p{sc=Cyrillic}])`;

export function unitOf(spelling: string | undefined): Unit | undefined {
  return spelling ? UNITS.find(({ pattern }) => pattern.test(spelling))?.unit : undefined;
}
