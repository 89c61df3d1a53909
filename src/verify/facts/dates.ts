/** A day of the week, a month, or a day of a month. A year is checked as any other number is. */
export interface DateMention {
  text: string;
  index: number;
  kind: "weekday" | "month";
  /** Such as `5`, or `3/15` for 15 March. `04/05/2026` has two readings. */
  readings: string[];
}

const LOCALES = ["en", "de", "es", "fr", "it", "nl", "pt", "ru"];

function namesOf(
  count: number,
  dateOf: (i: number) => Date,
  formats: Intl.DateTimeFormatOptions[],
): Map<string, number> {
  const formatters = LOCALES.flatMap((locale) => formats.map((format) => new Intl.DateTimeFormat(locale, format)));
  const names = formatters.flatMap((formatter) =>
    Array.from({ length: count }, (_, i) => {
      const part = formatter.formatToParts(dateOf(i)).find(({ type }) => type === "month" || type === "weekday");
      return [part?.value.toLowerCase() ?? "", i + 1] as const;
    }),
  );
  return new Map(names);
}

// Russian declines a month's name when a day stands before it.
const MONTHS = namesOf(12, (i) => new Date(2024, i, 15), [{ month: "long" }, { month: "long", day: "numeric" }]);
const WEEKDAYS = namesOf(7, (i) => new Date(2024, 0, i + 1), [{ weekday: "long" }]);
const SHORT_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
// Also everyday words or names, so that only a number or a preposition beside them makes them months.
const AMBIGUOUS = /^(?:\p{L}{3}|sept|mars|march|august)$/iu;

const DAY = String.raw`(?:[0-2]?\d|3[01])(?!\d|[.,:]\d)`;
const MONTH = [...MONTHS.keys(), "sept", ...SHORT_MONTHS].join("|");
const DATE = new RegExp(
  [
    String.raw`(?<=\d{4})[-/年](?<month>0?[1-9]|1[0-2])(?:[-/月](?<day>${DAY})|月|(?<=-\d\d)(?!\d))`,
    String.raw`(?<![\d./])(?<first>${DAY}|\d\d?(?=\.\d\d?\.))[./](?<second>\d\d?)[./](?=\d{4})`,
    String.raw`(?<![\d.,:])(?:(?<before>${DAY})(?:st|nd|rd|th|er|\.)? (?:of |de )?)?(?<!\p{L})(?<name>${MONTH})(?!\p{L})(?:\.? (?:the )?(?<after>${DAY}))?`,
    String.raw`(?<!\p{L})(?<weekday>${[...WEEKDAYS.keys()].join("|")})s?(?!\p{L})`,
  ].join("|"),
  "giu",
);

export function datesIn(text: string): DateMention[] {
  return [...text.matchAll(DATE)].flatMap((match) => read(match, text) ?? []);
}

/** The text with blanks in place of its days and months, which would otherwise be taken for numbers and names. */
export function withoutDates(text: string, dates: DateMention[]): string {
  const blank = (rest: string, { text: { length }, index }: DateMention): string =>
    rest.slice(0, index) + " ".repeat(length) + rest.slice(index + length);
  return dates.reduce(blank, text);
}

function read({ 0: text, groups = {}, index }: RegExpExecArray, whole: string): DateMention | undefined {
  const { month, day, first, second, before, name, after, weekday } = groups;
  const reading = (...parts: (string | number | undefined)[]): string => parts.filter(Boolean).map(Number).join("/");
  if (weekday) return { text, index, kind: "weekday", readings: [reading(WEEKDAYS.get(weekday.toLowerCase()))] };
  if (first) return { text, index, kind: "month", readings: [reading(first, second), reading(second, first)] };
  if (!name) return { text, index, kind: "month", readings: [reading(month, day)] };

  if (AMBIGUOUS.test(name)) {
    const around = `${whole.slice(Math.max(0, index - 10), index)}_${whole.slice(index + text.length).slice(0, 6)}`;
    const dated =
      before ?? after ?? /\b(?:in|of|by|since|until|from|to|and|last|next|every) _|_\.? \d{4}/i.test(around);
    if (!dated || /^(?:may|march)$/.test(name)) return undefined;
  }
  const number = MONTHS.get(name.toLowerCase()) ?? SHORT_MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;
  return { text, index, kind: "month", readings: [reading(number, before ?? after)] };
}

/** `15 March` bears out `March`, but not the other way round. */
export function sameDate(stated: DateMention, claimed: DateMention): boolean {
  return (
    stated.kind === claimed.kind &&
    stated.readings.some((have) => claimed.readings.some((want) => have === want || have.startsWith(`${want}/`)))
  );
}
