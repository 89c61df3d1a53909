import colors from "picocolors";
import { locationOf } from "../../src/answer/citations.ts";
import { type Citation, type Status, statusOf } from "../../src/answer/outcome.ts";
import type { Answer } from "../../src/answer/record.ts";
import { oneLine, truncate } from "../../src/text/clean.ts";
import { hang } from "./layout.ts";
import { showMarkdown } from "./show-markdown.ts";
import { showRows } from "./show-rows.ts";

const SHORT_QUOTE = 200;
const INDENT = "    ";

const STATUS_LINES: Partial<Record<Status, string>> = {
  verified: "Verified against the sources",
  quoted: "Quoted from the sources",
  approved: "Approved by a reviewer",
  unverified: "Not verified: check the sources",
};

/** An answer for a person at a terminal. */
export function showAnswer({ outcome, understood }: Answer): string {
  const parts = [understood && hang("", colors.dim(`Understood as: ${understood}`)), showMarkdown(outcome.text)];
  if (outcome.kind !== "clarify") parts.push(...outcome.notes.map((note) => hang("", note)));
  if (outcome.kind === "answered") parts.push(outcome.citations.map((citation) => showCitation(citation)).join("\n"));
  if (outcome.kind === "refused" && outcome.closest) parts.push(`Closest I found:\n${showCitation(outcome.closest)}`);
  if (outcome.kind === "refused" && outcome.nearest.length > 0) {
    parts.push(hang("", colors.dim(`Nearest: ${outcome.nearest.join(", ")}`)));
  }
  const status = STATUS_LINES[statusOf(outcome)];
  return [...parts, status && colors.dim(status)].filter(Boolean).join("\n\n");
}

export function showCitation(citation: Citation, full = false): string {
  const source = [citation.document, locationOf(citation), citation.url].filter(Boolean).join(", ");
  const evidence = oneLine(citation.kind === "sql" ? citation.sql : citation.quote);
  const shown = full ? evidence : truncate(evidence, SHORT_QUOTE);
  const lines = [
    hang(colors.cyan(`[${citation.n}] `), source),
    hang(INDENT, colors.dim(citation.kind === "sql" ? shown : `“${shown}”`)),
  ];
  if (full && citation.kind === "sql") {
    const rows = `${showRows(citation.columns, citation.rows)}${citation.capped ? colors.dim(", and there are more") : ""}`;
    lines.push(rows.replace(/^/gm, INDENT));
  }
  return lines.join("\n");
}
