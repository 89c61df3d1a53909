import type { Paragraph, Span } from "./card.ts";

/** How much of a message's limit some paragraphs take, once the platform's markup is added. */
export type Measure = (paragraphs: Paragraph[]) => number;

// Where text may be cut, best first: after a line, a sentence, a word, any character.
const BOUNDARIES = [/(?<=\n)/, /(?<=[.!?。！？](?: ?\[\d+\])* )(?!\[\d+\])|(?<=[。！？])/, /(?<= )/, /(?:)/u];

/** Fills pages of at most `limit`, dropping nothing. A paragraph that is cut keeps its kind, so code stays fenced. */
export function paginate(paragraphs: Paragraph[], limit: number, measure: Measure): Paragraph[][] {
  const fits = (page: Paragraph[]): boolean => measure(page) <= limit;
  const pieces = paragraphs.flatMap(({ kind, spans }) =>
    cut(spans, BOUNDARIES, (some) => fits([{ kind, spans: some }])).map((some): Paragraph[] => [{ kind, spans: some }]),
  );
  return pack(pieces, (a, b) => [...a, ...b], fits);
}

function cut(spans: Span[], [boundary, ...finer]: RegExp[], fits: (spans: Span[]) => boolean): Span[][] {
  if (fits(spans)) return [spans];
  // Only a link can be too long for a page when it is down to one character.
  if (!boundary) return [spans.map(({ url: _url, ...span }) => span)];
  return pack(
    splitAt(spans, boundary).flatMap((piece) => cut(piece, finer, fits)),
    concatenate,
    fits,
  );
}

function splitAt(spans: Span[], boundary: RegExp): Span[][] {
  const pieces: Span[][] = [];
  let current: Span[] = [];
  for (const span of spans) {
    // The mark at the end shows whether the span itself ends at a boundary.
    const parts = span.user ? [`${span.text}\0`] : `${span.text}\0`.split(boundary);
    for (const [i, part] of parts.entries()) {
      const isLast = i === parts.length - 1;
      const text = isLast ? part.slice(0, -1) : part;
      if (text) current.push({ ...span, text });
      if (isLast || current.length === 0) continue;
      pieces.push(current);
      current = [];
    }
  }
  return current.length > 0 ? [...pieces, current] : pieces;
}

function concatenate(before: Span[], after: Span[]): Span[] {
  const [last, first] = [before.at(-1), after[0]];
  if (!last || !first || last.style !== first.style || last.url !== first.url || last.user || first.user) {
    return [...before, ...after];
  }
  return [...before.slice(0, -1), { ...last, text: last.text + first.text }, ...after.slice(1)];
}

function pack<Item>(items: Item[], merge: (a: Item, b: Item) => Item, fits: (item: Item) => boolean): Item[] {
  const packed: Item[] = [];
  for (const item of items) {
    const last = packed.at(-1);
    const merged = last && merge(last, item);
    if (merged && fits(merged)) packed[packed.length - 1] = merged;
    else packed.push(item);
  }
  return packed;
}
