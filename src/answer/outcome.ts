import type { Cell } from "../readers/reading.ts";
import type { Chart } from "../tables/chart.ts";

export type { Chart };

export interface PassageCitation {
  kind: "passage";
  n: number;
  documentId: number;
  document: string;
  page?: number | undefined;
  heading?: string | undefined;
  url?: string | undefined;
  /** When the document was last changed. ISO 8601. */
  modified?: string;
  /** The source's own words. */
  quote: string;
}

export interface SqlCitation {
  kind: "sql";
  n: number;
  documentId: number;
  document: string;
  url?: string | undefined;
  /** The other files that the query read. */
  joined?: string[];
  joinedIds?: number[];
  sql: string;
  columns: string[];
  rows: Cell[][];
  /** Whether the query had more rows than these. */
  capped: boolean;
}

/** Listed apart from the team's own sources. */
export interface WebCitation {
  kind: "web";
  n: number;
  /** The page's or the paper's title. */
  document: string;
  url: string;
  quote: string;
}

export type Citation = PassageCitation | SqlCitation | WebCitation;

export interface Answered {
  kind: "answered";
  status: "verified" | "quoted" | "approved" | "unverified";
  /** Markdown with `[n]` marks, and without the list of sources. */
  text: string;
  citations: Citation[];
  /** What the asker should know besides, as plain sentences: what is missing, what could not be confirmed. */
  notes: string[];
  /** Whether it is supported well enough to be offered to someone who didn't ask the bot. */
  confident: boolean;
  chart?: Chart;
}

export interface Clarify {
  kind: "clarify";
  /** Markdown: one question back, with its options. */
  text: string;
  options: string[];
}

export interface Refused {
  kind: "refused";
  reason: "no-sources" | "not-answered" | "unconfirmed" | "needs-model";
  /** Markdown. */
  text: string;
  notes: string[];
  /** The names of the documents that came nearest. */
  nearest: string[];
  /** A passage that came close. It is never an answer. */
  closest?: PassageCitation;
}

export type Outcome = Answered | Clarify | Refused;

export type Status = Answered["status"] | "clarify" | "refused";

export function withNotes<Reply extends Answered | Refused>(reply: Reply, ...notes: (string | undefined)[]): Reply {
  return { ...reply, notes: [...reply.notes, ...notes.filter((note) => note !== undefined)] };
}

/** What the text's `[n]` marks point at. A refusal or a question back has none. */
export function footnotesOf(outcome: Outcome): Citation[] {
  return outcome.kind === "answered" ? outcome.citations : [];
}

export function statusOf(outcome: Outcome): Status {
  return outcome.kind === "answered" ? outcome.status : outcome.kind;
}
