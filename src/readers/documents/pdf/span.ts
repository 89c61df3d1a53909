/** Text on one baseline, placed as it is read: `left` is where lines start, and `y` grows down the page. */
export interface Span {
  text: string;
  left: number;
  right: number;
  /** Of the baseline. */
  y: number;
  size: number;
  bold: boolean;
  /** Its place in the order that the file draws in. */
  order: number;
}

/** A line of text, which is one cell, or a row of a table. */
export interface Line extends Span {
  cells: Span[];
  /** The baseline of its last line, where cells wrap. */
  lastY: number;
}

export const isNumeric = (text: string): boolean => /^[-−–—+($€£¥ ]{0,4}(?:\d[\d.,/:-]*)?[ %)*]{0,3}$/.test(text);

/** Whether text starts as no sentence does, or in a script that has no capitals to tell by. */
export const startsMidSentence = (text: string): boolean => /^[\p{Ll}\p{Lo}]/u.test(text);

export const endsSentence = (text: string): boolean => /[.!?:;。！？：；؟]["'”’)]?$/.test(text.slice(-2));

export const overlap = (a: Span, b: Span): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);

/** Raised and lowered characters count as on the line. */
export const onOneLine = (a: Span, b: Span): boolean => Math.abs(a.y - b.y) < 0.55 * Math.max(a.size, b.size);

/** With the space before it and a little over, since letters differ in width. */
export function firstWordWidth({ text, left, right }: Span): number {
  const letters = /^\p{Script=Han}/u.test(text) ? 1 : Math.min(text.split(" ", 1)[0]?.length ?? 0, 20);
  return ((letters + 3) * (right - left)) / text.length;
}

/** One span over several, with the baseline and size of most of the text. */
export function cover(spans: Span[], text: string): Span {
  const main = spans.reduce((a, b) => (b.text.length > a.text.length ? b : a));
  return {
    text,
    left: spans.reduce((least, { left }) => Math.min(least, left), main.left),
    right: spans.reduce((most, { right }) => Math.max(most, right), main.right),
    y: main.y,
    size: main.size,
    bold: main.bold && spans.every((span) => span.bold || !/\p{L}/u.test(span.text)),
    order: main.order,
  };
}

/** Spans by baseline, from the top down. */
export function byBaseline(spans: Span[]): Span[][] {
  const rows: Span[][] = [];
  let anchor: Span | undefined;
  for (const span of spans.toSorted((a, b) => a.y - b.y)) {
    if (anchor && onOneLine(anchor, span)) {
      rows.at(-1)?.push(span);
      if (span.size > anchor.size) anchor = span;
    } else {
      rows.push([span]);
      anchor = span;
    }
  }
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

/** Cuts a list wherever two neighbours don't belong together. */
export function runsOf<T>(items: T[], together: (before: T, item: T, i: number) => boolean): T[][] {
  const runs: T[][] = [];
  for (const [i, item] of items.entries()) {
    const before = items[i - 1];
    if (before !== undefined && together(before, item, i)) runs.at(-1)?.push(item);
    else runs.push([item]);
  }
  return runs;
}

export function share<T>(items: T[], test: (item: T) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

/** The value with the greatest total weight. */
export function commonest(weighted: [value: number, weight: number][]): number | undefined {
  const totals = new Map<number, number>();
  for (const [value, weight] of weighted) totals.set(value, (totals.get(value) ?? 0) + weight);
  return [...totals].sort((a, b) => b[1] - a[1])[0]?.[0];
}
