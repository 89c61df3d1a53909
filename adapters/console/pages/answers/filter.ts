import { DateTime } from "luxon";
import { z } from "zod";
import { type AnswerFilter, answerFilterSchema } from "../../../../src/quality/answers/list.ts";
import { type ConsoleContext, queryOf } from "../../page.ts";

const day = z.iso.date("must be a day, such as 2026-03-31").optional();

const choiceSchema = answerFilterSchema
  .omit({ search: true })
  .extend({ q: answerFilterSchema.shape.search, from: day, to: day });

/** The filter as the address holds it. */
export type Choice = z.output<typeof choiceSchema>;

/** Both of the days that are given count in full, on the digest's clock. */
export function filterOf(c: ConsoleContext): { choice: Choice; filter: AnswerFilter } {
  const choice = queryOf(c, choiceSchema);
  const { q, from, to, ...rest } = choice;
  const midnight = (date: string | undefined, days: number): Date | undefined =>
    date ? DateTime.fromISO(date, { zone: c.var.app.config.digest.timeZone }).plus({ days }).toJSDate() : undefined;
  return { choice, filter: { ...rest, search: q, from: midnight(from, 0), to: midnight(to, 1) } };
}
