import type { Layer } from "./page-text.ts";
import { byBaseline, type Span } from "./span.ts";

interface Candidate {
  page: number;
  spans: Span[];
  /** What it would have in common with the same header on other pages. */
  keys: string[];
  isPageNumber: boolean;
}

// Headers and footers are looked for in this many lines, within this share of the page from either edge.
const EDGE_LINES = 3;
const MARGIN = 0.12;
// A repeated line at the top with more parts than this heads a table, and every page needs it.
const MOST_PARTS = 3;
// Left and right pages may differ, so a header is on at least every other page of its stretch, less some without one.
const LEAST_DENSITY = 0.4;
const PAGE_NUMBER = /^[-–— ]*(?:page |[a-z]-)?\d{1,5}(?: ?(?:of|\/) ?\d{1,5})?[-–— ]*$/i;

/** Takes out page numbers, and leaves each running header or footer only where it first appears. */
export function withoutRunningText(pages: Layer[][], bodySize: number): Layer[][] {
  const byKey = new Map<string, Candidate[]>();
  for (const candidate of pages.flatMap((layers, page) => candidates(layers, page, bodySize))) {
    for (const key of candidate.keys) byKey.get(key)?.push(candidate) ?? byKey.set(key, [candidate]);
  }
  const running = new Set([...byKey.values()].filter((alike) => recurs(alike, pages.length)).flatMap(surplus));
  return pages.map((layers) =>
    layers.map((layer) => ({ ...layer, spans: layer.spans.filter((span) => !running.has(span)) })),
  );
}

/** All of a header's appearances but the first, and the first one's page number. */
function surplus([first, ...later]: Candidate[]): Span[] {
  const repeated = later.flatMap(({ spans }) => spans);
  // A year looks like a page number, but is the same on the next page.
  const counts = ({ text }: Span): boolean => PAGE_NUMBER.test(text) && !repeated.some((span) => span.text === text);
  return [...(first?.spans.filter((span) => first.isPageNumber || counts(span)) ?? []), ...repeated];
}

function recurs(alike: Candidate[], pageCount: number): boolean {
  const pages = [...new Set(alike.map(({ page }) => page))];
  const stretch = (pages.at(-1) ?? 0) - (pages[0] ?? 0) + 1;
  return pages.length >= (pageCount === 2 ? 2 : 3) && pages.length >= stretch * LEAST_DENSITY;
}

function candidates(layers: Layer[], page: number, bodySize: number): Candidate[] {
  return layers.flatMap(({ spans, top, bottom }, depth) => {
    const rows = byBaseline(spans);
    const margin = (bottom - top) * MARGIN;
    return rows.flatMap((row, i) => {
      const fromEdge = Math.min(i, rows.length - 1 - i);
      if (fromEdge >= EDGE_LINES || (row.length > MOST_PARTS && i < rows.length / 2)) return [];
      const text = row.map((span) => span.text).join(" ");
      const isPageNumber = PAGE_NUMBER.test(text);
      const inMargin = row.every(({ y, size }) => (y < top + margin || y > bottom - margin) && size < bodySize * 1.3);
      // Text at an angle to the rest is a watermark or a note along the side.
      if (!inMargin && depth === 0 && !(isPageNumber && fromEdge === 0)) return [];
      return [{ page, spans: row, keys: keysOf(text, page), isPageNumber }];
    });
  });
}

/** Only a number that keeps step with the pages may differ: lines that differ in another are different facts. */
function keysOf(text: string, page: number): string[] {
  const counted = [...text.matchAll(/\d+/g)].slice(-8).map(({ 0: digits, index }) => {
    return `${text.slice(0, index)}{${Number(digits) - page}}${text.slice(index + digits.length)}`;
  });
  return [text, ...counted];
}
