import type { Passage } from "../search/passage.ts";
import type { Citation, PassageCitation, Refused } from "./outcome.ts";

const NEAREST_DOCUMENTS = 3;

export function cite(n: number, passage: Passage, quote: string): PassageCitation {
  const { documentId, document, page, headings, url } = passage;
  return { kind: "passage", n, documentId, document, page, heading: headings.at(-1), url, quote };
}

/** Where in its document a citation points, such as `page 12, Sick leave`. Empty if it can't say. */
export function locationOf(citation: Citation): string {
  if (citation.kind !== "passage") return "";
  return [citation.page && `page ${citation.page}`, citation.heading].filter(Boolean).join(", ");
}

export function refuse(reason: Refused["reason"], near: Passage[]): Refused {
  const nearest = [...new Set(near.map(({ document }) => document))].slice(0, NEAREST_DOCUMENTS);
  return {
    kind: "refused",
    reason,
    text: "I couldn't find an answer to that in the documents I have.",
    notes: [],
    nearest,
  };
}
