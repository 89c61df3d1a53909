import { locationOf } from "../answer/citations.ts";
import type { Answered, Citation } from "../answer/outcome.ts";
import { inline } from "./inline.ts";

/** Markdown that brings someone a new answer to an old question. It repeats the question, since it may come by DM. */
export function retold(news: string, question: string, { text, notes, citations }: Answered): string {
  const source = (citation: Citation): string => {
    const name = `\\[${citation.n}] ${inline([citation.document, locationOf(citation)].filter(Boolean).join(", "))}`;
    return citation.kind === "sql" ? name : `${name}\n\n> ${inline(citation.quote)}`;
  };
  return [
    `**${news}**`,
    `> ${inline(question)}`,
    text,
    ...notes.map((note) => `*${inline(note)}*`),
    ...citations.map(source),
  ].join("\n\n");
}
