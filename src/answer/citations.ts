import type { Passage } from "../search/passage.ts";
import type { WebResult } from "../web/service.ts";
import type { Citation, Outcome, PassageCitation, Refused, WebCitation } from "./outcome.ts";
import type { Wording } from "./wording.ts";

const NEAREST_DOCUMENTS = 3;

export function cite(n: number, passage: Passage, quote: string): PassageCitation {
  const { documentId, document, page, headings, url, modified } = passage;
  return { kind: "passage", n, documentId, document, page, heading: headings.at(-1), url, modified, quote };
}

export function citeWeb(n: number, { title, url }: WebResult, quote: string): WebCitation {
  return { kind: "web", n, document: title, url, quote };
}

/** An answer's citations, or the passage that came closest in a refusal. */
export function citationsIn(outcome: Outcome): Citation[] {
  if (outcome.kind === "answered") return outcome.citations;
  return outcome.kind === "refused" && outcome.closest ? [outcome.closest] : [];
}

/** Every document that a citation draws on. Whoever is shown it must be allowed to see them all. */
export function documentsOf(citation: Citation): number[] {
  if (citation.kind === "web") return [];
  return [citation.documentId, ...(citation.kind === "sql" ? (citation.joinedIds ?? []) : [])];
}

/** Where in its document a citation points, such as `page 12, Sick leave`. Empty if it can't say. */
export function locationOf(citation: Citation): string {
  if (citation.kind === "sql" && citation.joined) return `with ${citation.joined.join(", ")}`;
  if (citation.kind !== "passage") return "";
  return [citation.page && `page ${citation.page}`, citation.heading].filter(Boolean).join(", ");
}

export function refuse(reason: Refused["reason"], near: Passage[], say: Wording): Refused {
  const nearest = [...new Set(near.map(({ document }) => document))].slice(0, NEAREST_DOCUMENTS);
  return { kind: "refused", reason, text: say.notFound, notes: [], nearest };
}
