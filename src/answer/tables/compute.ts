import type { TableDeps } from "../../tables/run-sql.ts";
import type { StoredTable } from "../../tables/table.ts";
import { escapeMarkdown } from "../../text/markdown.ts";
import type { Answered, Refused } from "../outcome.ts";
import type { Question } from "../question.ts";

export type Computation =
  { kind: "computed"; outcome: Answered } | { kind: "needs-model"; outcome: Refused } | { kind: "not-tabular" };

export async function computeAnswer(
  _question: Question,
  tables: StoredTable[],
  _deps: TableDeps,
): Promise<Computation> {
  const [table] = tables;
  if (!table) return { kind: "not-tabular" };
  const text = `That looks like a question about ${escapeMarkdown(table.document)}, and it needs a language model.`;
  const nearest = [table.document];
  return { kind: "needs-model", outcome: { kind: "refused", reason: "needs-model", text, notes: [], nearest } };
}
