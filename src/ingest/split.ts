import type { Section } from "../readers/reading.ts";
import type { PassageText } from "../search/passage.ts";

const MAX_CHARACTERS = 900;
// Where a text may be cut, best first: after a block, a line, a sentence, a word, any character.
const BOUNDARIES = [/(?<=\n\n)/, /(?<=\n)/, /(?<=[.!?] |[。！？])/, /(?<= )/, /(?:)/u];

/** Passages never cross a heading or a page, and are cut at the largest boundary that fits. */
export function split(sections: Section[]): PassageText[] {
  return sections.flatMap(({ text, headings, page }) =>
    pack(text, BOUNDARIES)
      .map((part) => ({ text: part.trim(), headings, page }))
      .filter((passage) => passage.text),
  );
}

function pack(text: string, [boundary, ...finer]: RegExp[]): string[] {
  if (text.length <= MAX_CHARACTERS || !boundary) return [text];
  const parts: string[] = [];
  for (const piece of text.split(boundary).flatMap((whole) => pack(whole, finer))) {
    const last = parts.at(-1);
    if (last !== undefined && last.length + piece.length <= MAX_CHARACTERS) parts[parts.length - 1] = last + piece;
    else parts.push(piece);
  }
  return parts;
}
