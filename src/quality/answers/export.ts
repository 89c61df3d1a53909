import type { Queryable } from "../../store/database.ts";
import { toCsv } from "../../text/csv.ts";
import type { Seat } from "../review/queue.ts";
import { type AnswerFilter, allAnswers } from "./list.ts";
import type { AnswerSummary } from "./summary.ts";

export const EXPORT_FORMATS = ["csv", "jsonl"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const COLUMNS = [
  "id",
  "askedAt",
  "surface",
  "channel",
  "question",
  "answer",
  "status",
  "route",
  "model",
  "promptVersion",
  "tokens",
  "cost",
  "ms",
  "up",
  "down",
  "judged",
  "review",
] as const satisfies (keyof AnswerSummary)[];

/** The text of a file that holds every answer that matches, in pieces. */
export async function* exportAnswers(
  db: Queryable,
  seat: Seat,
  filter: AnswerFilter,
  format: ExportFormat,
): AsyncGenerator<string> {
  if (format === "csv") yield toCsv([COLUMNS]);
  for await (const batch of allAnswers(db, seat, filter)) {
    yield format === "csv" ? csvRows(batch) : batch.map((answer) => `${JSON.stringify(answer)}\n`).join("");
  }
}

function csvRows(answers: AnswerSummary[]): string {
  const rows = answers.map((answer) =>
    COLUMNS.map((name) => (name === "askedAt" ? answer.askedAt.toISOString() : answer[name])),
  );
  // The byte-order mark stands before the header alone.
  return toCsv(rows).replace(/^\ufeff/, "");
}
