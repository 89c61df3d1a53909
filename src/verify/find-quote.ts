import { sentences } from "../text/sentences.ts";

/** A stretch of a source's text. */
export interface Span {
  start: number;
  end: number;
}

// Models straighten quotation marks, change spacing and drop markup when they copy. None of that changes the words.
const letters = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/**
 * Where a quote stands in a text, widened to whole sentences, so that "allowed" can't be lifted out of "not allowed".
 * An ellipsis stands for words left out. The result is empty unless every part is there, in order.
 */
export function findQuote(quote: string, text: string): Span[] {
  let [start, from] = [0, 0];
  const located = sentences(text).map((sentence) => {
    start = text.indexOf(sentence, start);
    const span = { start, end: start + sentence.length };
    const place = { span, from, to: from + letters(sentence).length };
    [start, from] = [span.end, place.to];
    return place;
  });
  const whole = located.map(({ span }) => letters(text.slice(span.start, span.end))).join("");

  const spans: Span[] = [];
  let after = 0;
  for (const part of quote
    .split(/…|\.{3}/)
    .map(letters)
    .filter(Boolean)) {
    const at = whole.indexOf(part, after);
    if (at < 0) return [];
    after = at + part.length;
    spans.push(...located.filter(({ from, to }) => from < after && to > at).map(({ span }) => span));
  }
  return spans.flatMap((span) => [...headerAbove(span, text), span]);
}

/** A table's row means little without its header. */
function headerAbove({ start }: Span, text: string): Span[] {
  const above = text.slice(0, start).split("\n").slice(0, -1);
  const rows = above.slice(above.findLastIndex((line) => !line.startsWith("|")) + 1);
  const [header] = rows;
  const lineStart = text.lastIndexOf("\n", start) + 1;
  if (header === undefined || text[lineStart] !== "|") return [];
  const from = lineStart - rows.join("\n").length - 1;
  return [{ start: from, end: from + header.length }];
}

/** The text's own words at these spans, each once and in order, with an ellipsis where something lies between. */
export function wordsAt(spans: Span[], text: string): string {
  const merged: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && !letters(text.slice(last.end, span.start))) last.end = Math.max(last.end, span.end);
    else merged.push({ ...span });
  }
  return merged.map(({ start, end }) => text.slice(start, end)).join(" … ");
}
