import type { StoredTable } from "../../../tables/table.ts";
import { isCalled } from "./find-names.ts";
import type { Planned } from "./planner.ts";
import { isFlow } from "./roles.ts";
import { tokenize } from "./tokens.ts";

/**
 * "How many employees" is a question for `staff.xlsx`, and not for the expenses that have a column `Employee`. Drops
 * the plans that yield in this way to one of the `tables` that know every word of the question.
 */
export function withoutRivals(planned: Planned[], tables: StoredTable[], question: string): Planned[] {
  const words = tokenize(question);
  return planned.filter(({ request: { table, targets, rows } }) => {
    if (words.some((word) => isCalled(table, word))) return true;
    const things = [rows, ...targets.filter(({ column }) => !isFlow(column)).map(({ said }) => said)];
    return !tokenize(things.join(" ")).some((word) => tables.some((other) => other !== table && isCalled(other, word)));
  });
}
