import { isDated, type StoredTable } from "../../../tables/table.ts";
import { type Candidate, COST, keyword, type Mention, type Period, type TimeUnit } from "./mention.ts";
import { iso, months } from "./periods.ts";
import { isTime } from "./roles.ts";
import { MONTHS, phraseOf, type Token } from "./tokens.ts";

const MONTH = `(?<month>${MONTHS.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join("|")}|sept)`;
const YEAR = String.raw`(?<year>1[5-9]\d\d|2[01]\d\d)`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const QUARTER = "(?<quarter>q[1-4]|(?:first|second|third|fourth) quarter)";
const FORMS = [
  String.raw`${YEAR}-(?<monthNumber>\d\d)-${DAY}`,
  `${MONTH} ${DAY} ${YEAR}`,
  `${DAY} (?:of )?${MONTH} ${YEAR}`,
  `${MONTH}(?: (?:of )?${YEAR})?`,
  `${QUARTER}(?: (?:of )?${YEAR})?`,
  `${YEAR}(?: ${QUARTER})?`,
  "(?<relative>this|last|next) (?<unit>year|quarter|month|week)",
  String.raw`(?:last|past) (?<count>[1-9]\d{0,2}) days`,
  "(?<near>yesterday)",
].map((form) => new RegExp(`^${form}$`, "i"));
const LONGEST_FORM = 4;
const OFFSETS: Record<string, number> = { last: -1, this: 0, next: 1 };
const QUARTERS = ["first", "second", "third", "fourth"];
const UNITS: Record<string, TimeUnit> = { year: "year", quarter: "quarter", month: "month", week: "week", day: "day" };
const EVERY: Record<string, TimeUnit> = {
  yearly: "year",
  quarterly: "quarter",
  monthly: "month",
  weekly: "week",
  daily: "day",
};

/** Dates, months, quarters and years, and the units that dates can be grouped by. */
export function findPeriods(tokens: Token[], { columns }: StoredTable, today: Date): Candidate[] {
  const times = columns.filter(isTime);
  if (times.length === 0) return [];
  const covered = (period: Period): boolean =>
    !("from" in period) || times.some(({ min, max }) => `${max}` >= period.from.slice(0, 4) && `${min}` < period.until);

  return tokens.flatMap((token, start) => {
    const found: Candidate[] = [];
    const add = (length: number, cost: number, ...mentions: Mention[]): number =>
      found.push({ start, end: start + length, mentions, cost });
    for (let length = 1; length <= Math.min(LONGEST_FORM, tokens.length - start); length++) {
      const period = periodOf(phraseOf(tokens.slice(start, start + length)), today);
      // 2000 is more likely an amount than a year that the table doesn't reach.
      if (period) add(length, covered(period) ? COST.plain - 0.05 : COST.inflected, { kind: "period", period });
    }
    const [unit, every] = [UNITS[token.stem], EVERY[token.text]];
    if (typeof every === "string") add(1, COST.inflected, keyword("per"), { kind: "unit", unit: every });
    else if (typeof unit === "string" && times.some(isDated)) add(1, COST.table, { kind: "unit", unit });
    return found;
  });
}

function periodOf(phrase: string, today: Date): Period | undefined {
  const parts = FORMS.map((form) => form.exec(phrase)?.groups).find(Boolean);
  if (!parts) return undefined;
  if (parts.near || parts.count || parts.unit === "week") return recentDays(parts, today);
  if (parts.relative && parts.unit) return relativePeriod(parts.unit, OFFSETS[parts.relative] ?? 0, today);
  const year = Number(parts.year);
  const month = Number(
    parts.monthNumber ?? MONTHS.findIndex((name) => name.toLowerCase().startsWith(parts.month ?? "-")) + 1,
  );
  if (parts.day) {
    const [day, from] = [Number(parts.day), iso(year, month, Number(parts.day))];
    // The 31st of April would otherwise be the 1st of May.
    return Number(from.slice(5, 7)) === month ? { name: from, from, until: iso(year, month, day + 1) } : undefined;
  }
  if (parts.quarter) {
    const place = Number(parts.quarter[1]) || QUARTERS.findIndex((word) => parts.quarter?.startsWith(word)) + 1;
    return year
      ? months(`Q${place} ${year}`, year, place * 3 - 2, 3)
      : { name: `Q${place}`, unit: "quarter", first: place, last: place };
  }
  if (!month) return months(`${year}`, year, 1, 12);
  const name = MONTHS[month - 1] ?? "";
  return year ? months(`${name} ${year}`, year, month, 1) : { name, unit: "month", first: month, last: month };
}

function relativePeriod(unit: string, offset: number, today: Date): Period {
  const [year, month] = [today.getFullYear(), today.getMonth()];
  if (unit === "year") return months(`${year + offset}`, year + offset, 1, 12);
  const first = new Date(year, unit === "quarter" ? month - (month % 3) + offset * 3 : month + offset);
  const name = unit === "quarter" ? `Q${first.getMonth() / 3 + 1}` : MONTHS[first.getMonth()];
  return months(
    `${name} ${first.getFullYear()}`,
    first.getFullYear(),
    first.getMonth() + 1,
    unit === "quarter" ? 3 : 1,
  );
}

/** Days counted from today, named by their dates so that the asker sees where the week was taken to begin. */
function recentDays({ near, count, relative = "" }: Record<string, string>, today: Date): Period {
  const day = (offset: number): string => iso(today.getFullYear(), today.getMonth() + 1, today.getDate() + offset);
  const days = (first: number, last: number): Period => ({
    name: first === last ? day(first) : `${day(first)} to ${day(last)}`,
    from: day(first),
    until: day(last + 1),
  });
  if (count) return days(1 - Number(count), 0);
  if (near) return days(-1, -1);
  const monday = (OFFSETS[relative] ?? 0) * 7 - ((today.getDay() + 6) % 7);
  return days(monday, monday + 6);
}
