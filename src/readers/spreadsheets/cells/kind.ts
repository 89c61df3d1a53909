import type { Cell } from "../../reading.ts";
import { parseDate, parseTime } from "./dates.ts";
import { parseNumber } from "./numbers.ts";
import { meansNoValue, parseBoolean } from "./text.ts";

/** Whether a cell is a number, a date, a code of digits or the like, as opposed to words. */
export function isValue(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return cell !== null && cell !== undefined;
  return (
    /^\d+$/.test(cell) || (parseNumber(cell) ?? parseDate(cell) ?? parseTime(cell) ?? parseBoolean(cell)) !== undefined
  );
}

export function isWords(cell: Cell | undefined): boolean {
  return typeof cell === "string" && !meansNoValue(cell) && !isValue(cell);
}
