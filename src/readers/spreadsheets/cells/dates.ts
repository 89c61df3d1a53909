import { isoTime } from "../../calendar.ts";

export type DayOrder = "dayFirst" | "monthFirst";

/** Its ISO 8601 form under each order that fits: `01/02/2024` has two, and `13/02/2024` has one. */
export interface WrittenDate extends Record<DayOrder, string | undefined> {
  shortYear?: boolean;
  /** It named a zone other than UTC, and was converted. */
  zoned?: boolean;
}

const LONGEST = 64;
const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl"];
/** Where Excel puts the turn of the century for a year of two digits. */
const FIRST_SHORT_YEAR = 1930;

// Nearly every cell is settled by one of these two, which are far quicker than the general case.
const PLAIN_ISO = /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/;
const TWO_NUMBERS = /\d\D+\d/;

const CLOCK = String.raw`(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)?`;
const TIME = new RegExp(`^${CLOCK}$`, "i");
/** Hours from UTC of the North American zones that RFC 5322 names, and of Europe's. */
const ZONES: Record<string, number> = {
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
  CET: 1,
  CEST: 2,
  EET: 2,
  EEST: 3,
};
const TRAILING_TIME = new RegExp(
  String.raw`(?:T|,? +(?:at )?)${CLOCK} ?(?:(?:Z|UTC|GMT)?(?:([+-])([01]\d|(?<=[CT].)\d):?([0-5]\d)?)?|(${Object.keys(ZONES).join("|")}))$`,
  "i",
);
const YEAR_FIRST = /^(\d{4})(?:([-/]|\. ?)|[年년] ?)(\d\d?)(?:\2|[月월] ?)(?<!\d)(\d\d?)[日일.]?$/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /i;
const DAY_THEN_NAME =
  /^(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?(?: de |[-/ ])?(?<month>\p{L}{3,})\.?(?: de |,? |[-/])?(?<year>\d{4}|\d\d)$/iu;
const NAME_THEN_DAY = /^(?<month>\p{L}{3,})\.?[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<year>\d{4})$/iu;

const MONTHS = new Map<string, number>([
  ["sept", 9],
  ["mrz", 3],
]);
for (const language of LANGUAGES) {
  for (const style of ["long", "short"] as const) {
    const { format } = new Intl.DateTimeFormat(language, { month: style, timeZone: "UTC" });
    for (let month = 1; month <= 12; month++) {
      MONTHS.set(
        format(Date.UTC(2000, month - 1))
          .toLowerCase()
          .replace(".", ""),
        month,
      );
    }
  }
}

const pad = (value: string | number, length = 2): string => String(value).padStart(length, "0");

export function parseTime(text: string): string | undefined {
  const parts = TIME.exec(text);
  return parts ? clock(parts) : undefined;
}

/** A date, with or without a time of day. */
export function parseDate(text: string): WrittenDate | undefined {
  if (PLAIN_ISO.test(text)) return { dayFirst: text, monthFirst: text };
  if (text.length > LONGEST || !TWO_NUMBERS.test(text)) return undefined;
  const timeParts = text.includes(":") ? TRAILING_TIME.exec(text) : null;
  const date = parseDay(timeParts ? text.slice(0, timeParts.index) : text);
  if (!date?.dayFirst && !date?.monthFirst) return undefined;
  if (!timeParts) return date;

  const time = clock(timeParts);
  if (!time) return undefined;
  const [sign, written, minutes = 0, zone = ""] = timeParts.slice(6);
  const hours = written ?? ZONES[zone.toUpperCase()] ?? 0;
  const offset = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  const at = (day: string | undefined): string | undefined =>
    day && (offset ? (isoTime("timestamp", Date.parse(`${day}T${time}Z`) - offset) ?? undefined) : `${day}T${time}`);
  return { ...date, dayFirst: at(date.dayFirst), monthFirst: at(date.monthFirst), zoned: offset !== 0 };
}

function parseDay(text: string): WrittenDate | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return certain(yearFirst[1] ?? "", Number(yearFirst[3]), Number(yearFirst[4]));

  const yearLast = YEAR_LAST.exec(text);
  if (yearLast) {
    const [, first, mark, second, year = ""] = yearLast;
    // 1.2.10 is a version or a section.
    if (mark === "." && text.length < 8 && year.length === 2) return undefined;
    const [a, b] = [Number(first), Number(second)];
    return { dayFirst: isoDay(year, b, a), monthFirst: isoDay(year, a, b), shortYear: year.length === 2 };
  }

  const bare = text.replace(WEEKDAY, "");
  const { day, month = "", year = "" } = (DAY_THEN_NAME.exec(bare) ?? NAME_THEN_DAY.exec(bare))?.groups ?? {};
  const number = MONTHS.get(month.toLowerCase());
  return number ? certain(year, number, Number(day)) : undefined;
}

function certain(year: string, month: number, day: number): WrittenDate {
  const iso = isoDay(year, month, day);
  return { dayFirst: iso, monthFirst: iso, shortYear: year.length === 2 };
}

function isoDay(written: string, month: number, day: number): string | undefined {
  const year =
    written.length === 2 ? FIRST_SHORT_YEAR + ((Number(written) + 2000 - FIRST_SHORT_YEAR) % 100) : Number(written);
  if (year < 1 || month < 1 || month > 12 || day < 1) return undefined;
  if (day > 28 && new Date(Date.UTC(year, month - 1, day)).getUTCDate() !== day) return undefined;
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

function clock([, written, minutes, seconds = "00", fraction = "", half]: RegExpExecArray): string | undefined {
  if (Number(written) > (half ? 12 : 23)) return undefined;
  const hours = half ? (Number(written) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(written);
  // Postgres keeps microseconds.
  return `${pad(hours)}:${minutes}:${seconds}${Number(fraction) ? `.${fraction.slice(0, 6)}` : ""}`;
}
