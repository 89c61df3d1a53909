import type { Cell, ColumnType } from "../../reading.ts";
import type { Remark } from "../../remarks.ts";
import { type DayOrder, parseDate, parseTime } from "./dates.ts";
import { type DecimalMark, parseNumber } from "./numbers.ts";
import { example, type Kind, type Sign, type Survey } from "./survey.ts";
import { parseBoolean } from "./text.ts";

/** How every cell of a column is read. */
export interface ColumnPlan {
  header: string;
  type: ColumnType;
  unit?: string | undefined;
  read(cell: Exclude<Cell, null>): Cell;
  remarks: Remark[];
}

type Plan = Omit<ColumnPlan, "header">;

/** What the rest of the table says about a number that fits both decimal marks. */
interface Habits {
  proven: DecimalMark | undefined;
  semicolons: boolean;
}

const NOUNS: Record<Exclude<Kind, "words">, string> = {
  number: "numbers",
  date: "dates",
  time: "times",
  boolean: "true or false",
};
/** With this share of one kind, the other cells are worth pointing out. */
const MOSTLY = 2 / 3;
const CLOCK_HEADER = /\b(start|begin|end|open|clos|arriv|depart|from|until|uhrzeit)/i;
const DATE_HEADER = /\b(date|day|dob|due|created|updated|modified|ordered|shipped|hired|fecha)\b|datum\b/i;

export function planColumns(headers: string[], surveys: Survey[], separator?: string): ColumnPlan[] {
  const numeric = surveys.filter(({ counts }) => counts.number > counts.words);
  const [point, comma] = (["not comma", "not point"] as const).map((sign) =>
    numeric.some(({ seen }) => seen.has(sign)),
  );
  const habits: Habits = {
    proven: point === comma ? undefined : point ? "point" : "comma",
    semicolons: separator === ";",
  };
  return surveys.map((survey, i) => {
    const header = headers[i] ?? "";
    const plan = planColumn(survey, header, habits);
    const blanked =
      plan.type === "text" ? [] : remark(survey, "no value", "marks for a missing value were read as blank");
    return { ...plan, header, remarks: [...plan.remarks, ...blanked] };
  });
}

function planColumn(survey: Survey, header: string, habits: Habits): Plan {
  const kinds = (Object.keys(survey.counts) as Kind[]).filter((kind) => survey.counts[kind] > 0);
  const [main = "words", other] = kinds.sort((a, b) => survey.counts[b] - survey.counts[a]);
  if (survey.seen.has("leading zero")) return asText();
  if (survey.seen.has("long digits"))
    return asText(remark(survey, "long digits", "numbers too long to calculate with were kept as text"));
  if (main === "words") return asText();
  if (other) {
    const share = survey.counts[main] / kinds.reduce((sum, kind) => sum + survey.counts[kind], 0);
    const text = `not all cells are ${NOUNS[main]}, so all were kept as text. Correct or clear the odd ones to calculate with the rest`;
    return asText(share >= MOSTLY ? remark(survey, other, text) : []);
  }
  if (main === "number") return asNumbers(survey, header, habits);
  if (main === "date") return asDates(survey);
  // A bare 3:45 may as well be minutes and seconds, or a score.
  if (main === "time" && !survey.seen.has("clock") && !CLOCK_HEADER.test(header)) return asText();
  const parse = main === "time" ? parseTime : parseBoolean;
  return { type: main, read: (cell) => parse(String(cell)) ?? null, remarks: [] };
}

function asText(remarks: Remark[] = []): Plan {
  return {
    type: "text",
    read: (cell) => (typeof cell === "boolean" ? String(cell).toUpperCase() : String(cell)),
    remarks,
  };
}

function asNumbers(survey: Survey, header: string, habits: Habits): Plan {
  const { seen, unit } = survey;
  if (!seen.has("not accounting") && !unit) return asText();
  if (seen.has("not point") && seen.has("not comma")) {
    return asText(
      remark(survey, "not point", "decimal points and decimal commas are mixed, so the cells were kept as text"),
    );
  }
  // Beside 5%, a bare 0.05 may be the same or a hundredth of it.
  const clash = seen.has("other unit") ? "other unit" : unit === "%" && seen.has("no unit") && "no unit";
  if (clash) return asText(remark(survey, clash, "the units differ, so the cells were kept as text"));

  const { mark, remarks } = decimalMark(survey, habits);
  remarks.push(
    ...remark(
      survey,
      "rounded",
      "numbers have more digits than a spreadsheet keeps. Format them as text if they are identifiers",
    ),
  );
  if (!seen.has("not a day count") && DATE_HEADER.test(header.replaceAll("_", " "))) {
    remarks.push(
      ...remark(
        survey,
        "number",
        "the numbers look like Excel's day counts. Format them as dates to have them read as dates",
      ),
    );
  }
  return {
    type: seen.has(`fraction if ${mark}`) ? "number" : "integer",
    unit,
    read: (cell) => (typeof cell === "number" ? cell : (parseNumber(String(cell))?.[mark] ?? null)),
    remarks,
  };
}

function decimalMark(survey: Survey, { proven, semicolons }: Habits): { mark: DecimalMark; remarks: Remark[] } {
  if (survey.seen.has("not point")) return { mark: "comma", remarks: [] };
  if (survey.seen.has("not comma") || !survey.seen.has("two readings")) return { mark: "point", remarks: [] };
  const hasComma = String(survey.seen.get("two readings")?.cell).includes(",");
  const mark = proven ?? (semicolons && hasComma ? "comma" : "point");
  // Among decimal commas, 52.520 may still be a coordinate that was pasted in.
  if (proven === "point" || (proven && hasComma)) return { mark, remarks: [] };
  const sign = hasComma ? "comma" : "point";
  const [taken, other] = sign === mark ? ["decimals", "thousands"] : ["thousands", "decimals"];
  const text = `the ${sign} was read as marking ${taken}, but could mark ${other}. If it does, save the numbers without thousands marks and with a decimal point`;
  return { mark, remarks: remark(survey, "two readings", text) };
}

function asDates(survey: Survey): Plan {
  const { seen } = survey;
  const fix = "so the dates were kept as text. Write them as YYYY-MM-DD";
  if (seen.has("not dayFirst") && seen.has("not monthFirst")) {
    return asText(remark(survey, "not dayFirst", `some dates have the day first and some the month, ${fix}`));
  }
  const remarks = [
    ...remark(survey, "short year", "years of two digits were read as 1930 to 2029"),
    ...remark(survey, "zone", "times were converted to UTC"),
  ];
  if (seen.has("two readings") && !seen.has("not dayFirst") && !seen.has("not monthFirst")) {
    if (!/^\d+\./.test(String(seen.get("two readings")?.cell))) {
      return asText(remark(survey, "two readings", `nothing shows whether the day or the month comes first, ${fix}`));
    }
    remarks.push(...remark(survey, "two readings", "the day was read first, as is the custom for dates with dots"));
  }
  const order: DayOrder = seen.has("not dayFirst") ? "monthFirst" : "dayFirst";
  const type = seen.has("time of day") ? "timestamp" : "date";
  const read = (cell: Cell): Cell => {
    const iso = parseDate(String(cell))?.[order];
    if (!iso) return null;
    return type === "date" ? iso.slice(0, 10) : iso.includes("T") ? iso : `${iso}T00:00:00`;
  };
  return { type, read, remarks };
}

function remark(survey: Survey, sign: Sign, text: string): Remark[] {
  return survey.seen.has(sign) ? [{ text, example: example(survey, sign) }] : [];
}
