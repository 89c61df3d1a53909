import type { Block } from "../outline.ts";
import type { Paragraph } from "./paragraphs.ts";
import { runsOf } from "./span.ts";

/** A paragraph, or finished text that can be no heading, such as a table. */
export type Part = Paragraph | string;

const LONGEST_HEADING = 160;
// Type this much larger than the body's is a heading even if it isn't bold.
const LARGER = 1.15;
// A size that only one page of a longer document uses belongs to a cover or a figure, and heads nothing after it.
const SHORT_DOCUMENT_PAGES = 3;

/** Makes headings of the short paragraphs that are set larger or bolder than the body, ranked by their type. */
export function withHeadings(pages: Part[][], bodySize: number): Block[] {
  const isHeading = (part: Part): part is Paragraph => typeof part !== "string" && standsOut(part, bodySize);
  const levelOf = ranking(pages.map((parts) => parts.filter(isHeading)));
  return pages.flatMap((parts, p) => {
    const page = p + 1;
    const together = (a: Part, b: Part): boolean =>
      isHeading(a) && isHeading(b) ? oneHeading(a, b) : !isHeading(a) && !isHeading(b) && isItem(a) && isItem(b);
    let above = 0;
    return runsOf(parts, together).map((run): Block => {
      const [first = ""] = run;
      const texts = run.map((part) => (typeof part === "string" ? part : part.text));
      if (!isHeading(first) || texts.join(" ").length > LONGEST_HEADING) {
        above = 0;
        return { kind: "text", text: texts.join("\n"), page };
      }
      // Of two headings in a row in the same type, the second is under the first.
      const level = levelOf(first);
      above = Math.floor(above) === level ? above + 0.1 : level;
      return { kind: "heading", level: above, text: texts.join(" "), page };
    });
  });
}

const isItem = (part: Part): boolean => typeof part !== "string" && /^(?:-|\d{1,3}[.)]) /.test(part.text);

function standsOut({ text, size, bold }: Paragraph, bodySize: number): boolean {
  if (text.length > LONGEST_HEADING || !/\p{L}{2}/u.test(text) || /^(?:[-(（]|\p{Ll}+ )|[,;，；。]$/u.test(text))
    return false;
  if (text.endsWith(".") && text.split(" ").length > 8) return false;
  return size >= bodySize * LARGER || (bold && size > bodySize * 0.93);
}

function oneHeading(a: Paragraph, b: Paragraph): boolean {
  return Math.abs(a.size - b.size) < 0.5 && b.y > a.lastY && b.y - a.lastY < b.size * 1.5;
}

function ranking(pages: Paragraph[][]): (heading: Paragraph) => number {
  const pagesOfSize = new Map<number, number>();
  for (const headings of pages) {
    for (const size of new Set(headings.map(({ size }) => Math.round(size))))
      pagesOfSize.set(size, (pagesOfSize.get(size) ?? 0) + 1);
  }
  const sizes = [...pagesOfSize]
    .filter(([, count]) => count > 1 || pages.length <= SHORT_DOCUMENT_PAGES)
    .map(([size]) => size)
    .sort((a, b) => b - a);
  return ({ size, text }) => {
    const rank = sizes.indexOf(Math.round(size));
    // Within one size, capitals come first, then 2, 2.1, 2.1.1 and what has no number.
    const numbering = /^(?:(?:item|note|part|chapter|section|article) )?(\d{1,2}(?:\.\d{1,2}){0,3})[A-C]?\b/i.exec(
      text,
    )?.[1];
    const within = numbering ? numbering.split(".").length : text === text.toUpperCase() ? 1 : 5;
    return (rank < 0 ? sizes.length : rank) * 10 + within;
  };
}
