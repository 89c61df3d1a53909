import type { Cell } from "../../reading.ts";
import { isWords } from "../cells/kind.ts";
import type { Sheet } from "../sheet.ts";
import type { Heading } from "./header.ts";

const GROUPING =
  /\b(department|dept|division|team|category|group|section|region|country|area|project|phase|cost cent(re|er))$/i;

/**
 * A report names a group on its first row only. Gives that name for each of the group's other rows. A blank may as well
 * be unknown, so it takes subtotals between the groups, or a header that names a grouping and mostly groups of several.
 */
export function impliedGroups(
  sheet: Sheet,
  headings: Heading[],
  body: number[],
  totals: Set<number>,
): Map<number, Cell> {
  const none = new Map<number, Cell>();
  const isGrouping = GROUPING.test(headings[0]?.header ?? "");
  if (!isGrouping && totals.size < 2) return none;
  const implied = new Map<number, Cell>();
  const names = new Set<Cell>();
  const subtotalled = new Set<Cell>();
  let group: Cell = null;
  for (const row of body) {
    const [name = null, item = null] = sheet.row(row);
    if (totals.has(row)) {
      if (group !== null) subtotalled.add(group);
      group = null;
    } else if (name === null) {
      if (group === null || item === null) return none;
      implied.set(row, group);
    } else {
      if (names.has(name) || !isWords(name)) return none;
      names.add(name);
      group = name;
    }
  }
  const grouped = new Set(implied.values());
  const isSubtotalled = subtotalled.size > 1 && [...grouped].every((name) => subtotalled.has(name));
  return isSubtotalled || (isGrouping && grouped.size > 1 && grouped.size * 2 >= names.size) ? implied : none;
}

export function withGroups(sheet: Sheet, implied: Map<number, Cell>): Sheet {
  if (implied.size === 0) return sheet;
  const row = (i: number): Cell[] => (implied.has(i) ? sheet.row(i).with(0, implied.get(i) ?? null) : sheet.row(i));
  return { length: sheet.length, separator: sheet.separator, format: sheet.format?.bind(sheet), row };
}
