import colors from "picocolors";
import { locationOf } from "../../src/answer/citations.ts";
import type { Answered, Citation } from "../../src/answer/outcome.ts";
import type { Answer } from "../../src/answer/record.ts";
import { standingOf } from "../../src/answer/standing.ts";
import { oneLine, truncate } from "../../src/text/clean.ts";
import { hang } from "./layout.ts";
import { showMarkdown } from "./show-markdown.ts";
import { showRows } from "./show-rows.ts";

const SHORT_QUOTE = 200;
const INDENT = "    ";

/** An answer for a person at a terminal. */
export function showAnswer({ outcome, understood }: Answer): string {
  const parts = [understood && hang("", colors.dim(`Understood as: ${understood}`)), showMarkdown(outcome.text)];
  if (outcome.kind !== "clarify") parts.push(...outcome.notes.map((note) => hang("", note)));
  if (outcome.kind === "answered") parts.push(...showSources(outcome));
  if (outcome.kind === "refused" && outcome.closest) parts.push(`Closest I found:\n${showCitation(outcome.closest)}`);
  if (outcome.kind === "refused" && outcome.nearest.length > 0) {
    parts.push(hang("", colors.dim(`Nearest: ${outcome.nearest.join(", ")}`)));
  }
  const status = outcome.kind === "answered" && standingOf(outcome);
  return [...parts, status && colors.dim(status)].filter(Boolean).join("\n\n");
}

function showSources({ citations, status }: Answered): string[] {
  // A quoted answer is its quotes, so they are not shown twice.
  const show = (citation: Citation): string =>
    status === "quoted" && citation.kind !== "sql" ? showSource(citation) : showCitation(citation);
  const own = citations.filter(({ kind }) => kind !== "web").map(show);
  const web = citations.filter(({ kind }) => kind === "web").map(show);
  return [own.join("\n"), web.length > 0 ? ["From the web:", ...web].join("\n") : ""];
}

function showSource(citation: Citation): string {
  const source = [citation.document, locationOf(citation), citation.url].filter(Boolean).join(", ");
  return hang(colors.cyan(`[${citation.n}] `), source);
}

export function showCitation(citation: Citation, full = false): string {
  const evidence = oneLine(citation.kind === "sql" ? citation.sql : citation.quote);
  const shown = full ? evidence : truncate(evidence, SHORT_QUOTE);
  const lines = [showSource(citation), hang(INDENT, colors.dim(citation.kind === "sql" ? shown : `“${shown}”`))];
  if (full && citation.kind === "sql") {
    const rows = `${showRows(citation.columns, citation.rows)}${citation.capped ? colors.dim(", and there are more") : ""}`;
    lines.push(rows.replace(/^/gm, INDENT));
  }
  return lines.join("\n");
}
