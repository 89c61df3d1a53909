import type { Nodes } from "mdast";
import colors from "picocolors";
import { locationOf } from "../../src/answer/citations.ts";
import { type Citation, type Status, statusOf } from "../../src/answer/outcome.ts";
import type { Answer } from "../../src/answer/record.ts";
import { oneLine, truncate } from "../../src/text/clean.ts";
import { parseMarkdown } from "../../src/text/markdown.ts";

const SHORT_QUOTE = 200;

const STATUS_LINES: Partial<Record<Status, string>> = {
  verified: "Verified against the sources",
  quoted: "Quoted from the sources",
  approved: "Approved by a reviewer",
  unverified: "Not verified: check the sources",
};

/** An answer for a person at a terminal. With `full`, quotes are not shortened. */
export function showAnswer({ outcome, understood }: Answer, { full = false } = {}): string {
  const show = (citation: Citation): string => showCitation(citation, full);
  const parts = [understood && colors.dim(`Understood as: ${understood}`), plain(parseMarkdown(outcome.text))];
  if (outcome.kind !== "clarify") parts.push(...outcome.notes);
  if (outcome.kind === "answered") parts.push(outcome.citations.map(show).join("\n"));
  if (outcome.kind === "refused" && outcome.closest) parts.push(`Closest I found:\n${show(outcome.closest)}`);
  if (outcome.kind === "refused" && outcome.nearest.length > 0)
    parts.push(colors.dim(`Nearest: ${outcome.nearest.join(", ")}`));
  const status = STATUS_LINES[statusOf(outcome)];
  return [...parts, status && colors.dim(status)].filter(Boolean).join("\n\n");
}

function showCitation(citation: Citation, full: boolean): string {
  const source = [citation.document, locationOf(citation), citation.url].filter(Boolean).join(", ");
  const evidence = oneLine(citation.kind === "sql" ? citation.sql : `“${citation.quote}”`);
  return `${colors.cyan(`[${citation.n}]`)} ${source}\n    ${colors.dim(full ? evidence : truncate(evidence, SHORT_QUOTE))}`;
}

function plain(node: Nodes): string {
  if (node.type === "list") {
    return node.children
      .map((item, i) => `${node.ordered ? `${(node.start ?? 1) + i}.` : "-"} ${plain(item)}`)
      .join("\n");
  }
  if (!("children" in node)) return "value" in node ? node.value : "";
  const separator = { root: "\n\n", table: "\n", listItem: "\n", blockquote: "\n", tableRow: " | " }[
    node.type as string
  ];
  return node.children.map(plain).join(separator ?? "");
}
