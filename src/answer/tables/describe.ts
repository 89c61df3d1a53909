import { contentsOf, headerOf } from "../../tables/describe/outline.ts";
import type { StoredTable } from "../../tables/table.ts";
import { tableTerms } from "../../tables/table-terms.ts";
import { plural } from "../../text/clean.ts";
import type { Question } from "../question.ts";
import { asText } from "./present.ts";

const PARTS = "(?:columns|fields|variables)";
const ASKS = new RegExp(
  `^(?:describe|(?:what|which) ${PARTS} (?:are in|are there in|does|do)|(?:what are|list|show)(?: me)? the ${PARTS} (?:of|in)|what(?: i|['’])?s in) (.+)`,
  "i",
);
const KINDS = new Set(tableTerms("table sheet spreadsheet file data dataset contain"));
const SHOWN_COLUMNS = 30;

/** Whether the question is "what columns does the survey have?" or the like, about this very table. */
export function asksToDescribe({ text, document }: Question, table: StoredTable): boolean {
  const subject = ASKS.exec(text)?.[1];
  const named = tableTerms(subject).filter((term) => !KINDS.has(term));
  const own = tableTerms(table.document, table.title);
  return subject !== undefined && (named.length > 0 || Boolean(document)) && named.every((term) => own.includes(term));
}

export const sourceOf = ({ document, title }: StoredTable): string => (title ? `${document}, ${title}` : document);

/** Markdown, whose first line takes the citation's mark. */
export function describeTable(table: StoredTable, mark: string): string {
  const { columns, rowCount } = table;
  const lines = columns.slice(0, SHOWN_COLUMNS).map((column) => {
    const about = [column.description ?? column.label ?? column.meaning, contentsOf(column)].filter(Boolean).join("; ");
    return `- ${asText([headerOf(column), about].filter(Boolean).join(": "))}`;
  });
  if (columns.length > SHOWN_COLUMNS) lines.push(`- and ${columns.length - SHOWN_COLUMNS} more`);
  const size = `${plural(rowCount, "row")} and ${plural(columns.length, "column")}`;
  return `${asText(sourceOf(table))} has ${size}: ${mark}\n\n${lines.join("\n")}`;
}
