import type { Findings } from "../../answer/findings.ts";
import { footnotesOf, type Outcome } from "../../answer/outcome.ts";
import { sentences } from "../../text/sentences.ts";
import type { Source } from "../../verify/grounds.ts";
import { withoutMarks } from "../../verify/marks.ts";
import { rowsAsText } from "../../verify/source-of.ts";

export interface Keyed {
  key: string;
  text: string;
}

/** An answer as a judge is shown it. */
export interface JudgeCase {
  question: string;
  /** The whole reply. */
  reply: string;
  /** Sentence `2.3` is the third of the second source. */
  sources: { title?: string | undefined; computed: boolean; sentences: Keyed[] }[];
  /** The sentences that must rest on the sources, as `a1`, `a2`. A refusal has none. */
  claims: Keyed[];
}

type CaseSource = Source & { computed?: boolean };

/** A result may have hundreds of rows, of which an answer reports the first. */
const MOST_ROWS = 50;

export function judgeCase(question: string, reply: string, claims: string[], sources: CaseSource[]): JudgeCase {
  const keyed = (prefix: string, texts: string[]): Keyed[] => texts.map((text, i) => ({ key: prefix + (i + 1), text }));
  return {
    question,
    reply,
    sources: sources.map(({ title, text, computed = false }, i) => ({
      title,
      computed,
      sentences: keyed(`${i + 1}.`, sentences(text)),
    })),
    claims: keyed("a", claims),
  };
}

/** An answer's Markdown without its marks and escapes. */
export function plainReply(markdown: string): string {
  return withoutMarks(markdown).replace(/\\([^\p{L}\p{N}\s])/gu, "$1");
}

/** With the sources as they were when the answer was given. */
export function caseOf(answer: { question: string; outcome: Outcome; findings: Findings }): JudgeCase {
  const { question, outcome, findings } = answer;
  const passages = (findings.passages ?? []).map(({ document, headings, text }) => ({
    title: [document, ...headings].join(" > "),
    text,
  }));
  const citations = footnotesOf(outcome);
  const others = citations.flatMap((citation): CaseSource | [] => {
    if (citation.kind === "sql") {
      const text = rowsAsText(citation.columns, citation.rows.slice(0, MOST_ROWS));
      return { title: `${citation.document}: ${citation.sql}`, text, computed: true };
    }
    const isThere = passages.some(({ text }) => text.includes(citation.quote));
    return isThere ? [] : { title: citation.document, text: citation.quote };
  });
  const reply = plainReply(outcome.text);
  // An approved answer rests on its approver, and an overview on no one source.
  const restsOnSources = citations.length > 0 && findings.approvedId === undefined;
  // A line that ends in a colon only leads into the next.
  const claims = restsOnSources
    ? sentences(reply).filter((text) => /[\p{L}\p{N}]/u.test(text) && !text.endsWith(":"))
    : [];
  return judgeCase(question, reply, claims, [...passages, ...others]);
}
