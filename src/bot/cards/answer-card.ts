import { locationOf } from "../../answer/citations.ts";
import type { Answered, Citation, Refused } from "../../answer/outcome.ts";
import type { Answer } from "../../answer/record.ts";
import { standingOf } from "../../answer/standing.ts";
import { oneLine, plural, truncate } from "../../text/clean.ts";
import {
  type Button,
  bold,
  type Card,
  codeBlock,
  type Inline,
  italic,
  type Paragraph,
  quotation,
  text,
} from "./card.ts";
import { fromMarkdown } from "./from-markdown.ts";
import { grid } from "./grid.ts";
import type { SourceLinks } from "./source-links.ts";

const SHORT_QUOTE = 300;

const STATUS_MARKS: Record<Answered["status"], string> = {
  verified: "✅",
  quoted: "📄",
  approved: "✅",
  unverified: "⚠️",
};

export interface AnswerCardOptions {
  /** Remarks of the bot's own, after those of the answer. */
  notes: string[];
  /** Whether there is a thread to call people into. */
  inThread: boolean;
  links?: SourceLinks;
}

export function answerCard({ id, outcome, understood }: Answer, { notes, inThread, links }: AnswerCardOptions): Card {
  const remarks = [...(outcome.kind === "clarify" ? [] : outcome.notes), ...notes];
  const body = [
    ...(understood ? [text(italic(`Understood as: ${understood}`))] : []),
    ...fromMarkdown(outcome.text),
    ...remarks.map((remark) => text(italic(remark))),
  ];
  const button = (action: string, label: string): Button => ({ action, label, subject: id });
  const votes = [button("up", "👍"), button("down", "👎")];
  switch (outcome.kind) {
    case "clarify":
      return { body };
    case "refused":
      return {
        body: [...body, ...nearMisses(outcome, links)],
        buttons: inThread ? [button("ask-person", "Ask a person"), ...votes] : votes,
      };
    case "answered":
      return {
        body: [...body, ...sourceList(outcome.citations, "short", links)],
        footer: statusLine(outcome),
        chart: outcome.chart,
        buttons: votes,
      };
  }
}

function statusLine(outcome: Answered): string | undefined {
  const standing = standingOf(outcome);
  return standing && `${STATUS_MARKS[outcome.status]} ${standing}`;
}

function nearMisses({ closest, nearest }: Refused, links?: SourceLinks): Paragraph[] {
  return [
    ...(closest ? [text("Closest I found: ", ...sourceName(closest, links)), ...evidence(closest, "short")] : []),
    ...(nearest.length > 0 ? [text(`Nearest documents: ${nearest.join(", ")}`)] : []),
  ];
}

/** The team's own sources, then those from the web. */
export function sourceList(citations: Citation[], length: "short" | "full", links?: SourceLinks): Paragraph[] {
  const group = (title: string, members: Citation[]): Paragraph[] =>
    members.flatMap((citation, i) => [
      text(...(i === 0 ? [bold(title), "\n"] : []), `[${citation.n}] `, ...sourceName(citation, links)),
      ...evidence(citation, length),
    ]);
  return [
    ...group(
      "Sources",
      citations.filter(({ kind }) => kind !== "web"),
    ),
    ...group(
      "From the web",
      citations.filter(({ kind }) => kind === "web"),
    ),
  ];
}

function sourceName(citation: Citation, links?: SourceLinks): Inline[] {
  const location = locationOf(citation);
  const url = citation.url && /^https?:\/\//.test(citation.url) ? citation.url : undefined;
  const inConsole = links?.(citation);
  return [
    { text: citation.document, url: url ?? inConsole },
    ...(location ? [`, ${location}`] : []),
    // A document with an address of its own keeps that link, which needs no sign-in.
    ...(url && inConsole ? [" · ", { text: "in context", url: inConsole }] : []),
  ];
}

function evidence(citation: Citation, length: "short" | "full"): Paragraph[] {
  if (citation.kind !== "sql") {
    return [quotation(length === "full" ? citation.quote : truncate(oneLine(citation.quote), SHORT_QUOTE))];
  }
  const { sql, columns, rows, capped } = citation;
  if (length === "short") return [codeBlock(sql)];
  const cappedNote = capped
    ? [text(italic(`These are the first ${plural(rows.length, "row")}; the query has more.`))]
    : [];
  return [codeBlock(sql), grid([columns, ...rows.map((row) => row.map((cell) => String(cell ?? "")))]), ...cappedNote];
}
