import { seam } from "../wrapped-lines.ts";

/** Puts wrapped lines back together. */
export type Join = (lines: string[]) => string;

interface Spelling {
  /** Keeps or drops the hyphen at the end of a line. */
  join: Join;
  /** Closes a gap inside a word, which headings get where a link's anchor was set in them: "Balance Shee t". */
  mend(text: string): string;
}

const SOFT_HYPHEN = "\u00ad";
const WORD = /\p{L}+(?:-\n?\p{L}+)*/gu;

/** Settles where words end by how the rest of the document writes them. */
export function spellingOf(texts: string[]): Spelling {
  const counts = new Map<string, number>();
  for (const word of texts.join("\n").toLowerCase().match(WORD) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  const count = (word: string): number => counts.get(word.toLowerCase()) ?? 0;

  const wasCut = (before: string, after: string): boolean => {
    if (!before.endsWith("-") || seam(before, after)) return false;
    const [head, tail] = [/(\p{L}+)-$/u.exec(before.slice(-40))?.[1], /^\p{Ll}+/u.exec(after)?.[0]];
    if (!head || !tail || count(`${head}-${tail}`) > count(head + tail)) return false;
    return count(head + tail) > 0 || count(tail) === 0 || tail.length < 3;
  };
  const ended = (line: string, next: string | undefined): string => {
    if (next === undefined || line.endsWith(SOFT_HYPHEN)) return line;
    return wasCut(line, next) ? line.slice(0, -1) : line + seam(line, next);
  };
  return {
    join: (lines) =>
      lines
        .map((line, i) => ended(line, lines[i + 1]))
        .join("")
        .replaceAll(SOFT_HYPHEN, ""),
    mend: (text) =>
      text.replace(/(\p{L}+) (?=(\p{L}+))/gu, (spaced, head: string, tail: string) => {
        const rarer = Math.min(count(head), count(tail));
        return count(head + tail) > rarer && rarer <= 3 && head.length > 1 ? head : spaced;
      }),
  };
}
