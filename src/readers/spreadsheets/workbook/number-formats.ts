import { DAY_MS, isoTime } from "../../calendar.ts";
import { type Cell, type Column, FRACTION_LABEL } from "../../reading.ts";
import { isUnit } from "../cells/numbers.ts";

/** What a cell's number format makes of its number. */
export interface NumberFormat extends Pick<Column, "unit" | "label"> {
  read(value: number): Cell;
}

const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
/** Excel counts a 29 February 1900 that never was. */
const FALSE_LEAP_DAY = 60;

const unchanged = (value: number): number => value;

export function numberFormat(code: string, date1904: boolean): NumberFormat {
  const [positive = ""] = code.split(";");
  const bare = positive.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|E[+-]/gi, "");
  if (/\[[hms]+\]/i.test(bare)) return { unit: "hours", read: (days) => Number((days * 24).toPrecision(12)) };
  if (/[ymdhs]/i.test(bare)) {
    const clockOnly = /[hs]/i.test(bare) && !/[yd]/i.test(bare);
    return { read: (days) => moment(days, date1904, clockOnly) ?? days };
  }
  if (bare.includes("%")) return { label: FRACTION_LABEL, read: unchanged };
  // A postcode or an account number that is kept as a number, and shown with its zeros.
  if (/^00+$/.test(bare) && bare === positive) {
    const isPadded = (value: number): boolean =>
      Number.isInteger(value) && value >= 0 && String(value).length < bare.length;
    return { read: (value) => (isPadded(value) ? String(value).padStart(bare.length, "0") : value) };
  }
  // The same in groups, as `00000-0000`.
  const mask = positive.replaceAll("\\", "");
  if (/^0+(-0+)+$/.test(mask)) return { read: (value) => inMask(value, mask) };
  const quoted = /"([^"]+)"/.exec(positive)?.[1]?.trim() ?? "";
  const unit =
    (isUnit(quoted) && !/,(?![#0])/.test(bare) ? quoted : undefined) ??
    /\[\$([^\]-]+)/.exec(positive)?.[1] ??
    /\p{Sc}/u.exec(positive.replace(/\[[^\]]*\]|_./g, ""))?.[0];
  return { ...(unit && { unit }), read: unchanged };
}

function inMask(value: number, mask: string): Cell {
  const places = mask.replaceAll("-", "").length;
  const digits = [...String(value).padStart(places, "0")];
  return Number.isInteger(value) && value >= 0 && digits.length === places
    ? mask.replace(/0/g, () => digits.shift() ?? "")
    : value;
}

function moment(days: number, date1904: boolean, clockOnly: boolean): string | null {
  if (days < 0) return null;
  if (days < 1 && (clockOnly || !date1904)) return isoTime("time", days * DAY_MS);
  const epoch = date1904 ? EPOCH_1904 : EPOCH_1900 + (days < FALSE_LEAP_DAY ? DAY_MS : 0);
  return isoTime(Number.isInteger(days) ? "date" : "timestamp", epoch + days * DAY_MS);
}
