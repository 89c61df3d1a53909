import type { Dossier } from "../../quality/review/dossier.ts";
import { complaintText } from "../../quality/review/wording.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import { sourceList } from "../cards/answer-card.ts";
import { bold, italic, type Paragraph, quotation, text } from "../cards/card.ts";
import { fromMarkdown } from "../cards/from-markdown.ts";

const LONGEST_PASSAGE = 400;

export function dossierBody({
  id,
  why,
  question,
  earlier,
  answer,
  citations,
  feedback,
  passages,
}: Dossier): Paragraph[] {
  const titled = (title: string, paragraphs: Paragraph[]): Paragraph[] =>
    paragraphs.length > 0 ? [text(bold(title)), ...paragraphs] : [];
  const followUp = earlier
    ? [text(italic("A follow-up: give it in full if you correct it. It came after:")), quotation(earlier)]
    : [];
  return [
    text(bold(`Review ${id}.`), ` ${why}`),
    ...titled("Question", [quotation(question), ...followUp]),
    ...titled("Answer", fromMarkdown(answer)),
    ...sourceList(citations, "full"),
    ...titled("Feedback", feedback.map(complaintText).filter(Boolean).map(quotation)),
    ...titled(
      "What the documents say now",
      passages.map((passage) => quotation(`${passage.document}: ${truncate(oneLine(passage.text), LONGEST_PASSAGE)}`)),
    ),
  ];
}
