import type { Section } from "../readers/reading.ts";
import { type Block, blocksOf, cellsOf, GAP, headerRows, leadsIn, rowOf } from "../search/blocks.ts";
import type { PassageText } from "../search/passage.ts";
import { sentences } from "../text/sentences.ts";

// About 200 tokens of English, which leaves the embedder's 256 room for the headings.
const MAX_SIZE = 900;
const LONGEST_REPEAT = 300;
const PROSE_CELL = 60;
const DENSE_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu;

/** Characters, with those of Chinese and Japanese counted three times: each is a token, and says as much as three. */
const sizeOf = (text: string): number => text.length + 2 * (text.match(DENSE_SCRIPT)?.length ?? 0);

/** Passages never cross a heading or a page, and are cut at the largest boundary that fits. */
export function split(sections: Section[]): PassageText[] {
  return sections.flatMap(({ text, headings, page }) =>
    pack(piecesOf(blocksOf(text).flatMap(byColumn)), "\n\n", MAX_SIZE).map((part) => ({
      text: part.trim(),
      headings,
      page,
    })),
  );
}

/**
 * A table that compares things in prose, a column for each, has rows too wide for a passage. It becomes one table for
 * each such column, with the short columns that label its rows.
 */
function byColumn(block: Block): Block[] {
  if (block.kind !== "table" || block.lines.every((row) => sizeOf(row) <= MAX_SIZE - LONGEST_REPEAT)) return [block];
  const rows = block.lines.map(cellsOf);
  const columns = [...(rows[0] ?? []).keys()];
  const prose = columns.filter((column) => {
    const cells = rows.slice(1).flatMap((row) => row[column] || []);
    return column > 0 && sizeOf(cells.join("")) > cells.length * PROSE_CELL;
  });
  const labels = columns.length - prose.length;
  if (prose.length < 2 || labels > prose.length || rows.some(({ length }) => length > columns.length)) return [block];
  return prose.map((kept) => {
    const isLeftOut = (column: number): boolean => column !== kept && prose.includes(column);
    const narrowed = (row: string[]): string[] =>
      row.flatMap((cell, column) => (!isLeftOut(column) ? cell : isLeftOut(column - 1) ? [] : GAP));
    return { kind: "table", lines: rows.map((row) => rowOf(narrowed(row))) };
  });
}

/** Whole blocks where they fit, each list or table together with the words that lead into it. */
function piecesOf(blocks: Block[]): string[] {
  const pieces: string[] = [];
  for (const [i, block] of blocks.entries()) {
    const whole = block.lines.join("\n");
    if (block.kind === "paragraph") {
      for (const part of cutLine(whole, MAX_SIZE)) pieces.push(part);
      continue;
    }
    const before = blocks[i - 1]?.kind === "paragraph" ? (pieces.at(-1) ?? "") : "";
    const last = sentences(before).at(-1) ?? "";
    const lead = leadsIn(last) && sizeOf(last) <= LONGEST_REPEAT ? last : "";
    if (lead) {
      pieces.pop();
      if (sizeOf(`${before}\n\n${whole}`) <= MAX_SIZE) {
        pieces.push(`${before}\n\n${whole}`);
        continue;
      }
      if (before !== lead) pieces.push(before.slice(0, -lead.length).trimEnd());
    }
    for (const part of cutBlock(block, lead ? `${lead}\n\n` : "")) pieces.push(part);
  }
  return pieces.filter((piece) => piece.trim());
}

/** Each part of a table repeats its header, each part of a list its lead-in, and each part of code its fences. */
function cutBlock({ kind, lines }: Block, lead: string): string[] {
  const whole = lead + lines.join("\n");
  if (sizeOf(whole) <= MAX_SIZE) return [whole];
  const top = kind === "table" ? headerRows(lines) : 1;
  const [first, rest] = [lines.slice(0, top).join("\n"), lines.slice(top)];
  const framed = kind !== "list" && rest.length > 0 && sizeOf(lead + first) <= LONGEST_REPEAT * 1.5;
  const opening = framed ? `${lead}${first}\n` : lead;
  const fence = framed && kind === "code" ? (/`+/.exec(first)?.[0] ?? "") : "";
  const body = !framed ? lines : rest.at(-1)?.trim() === fence ? rest.slice(0, -1) : rest;

  const [closing, gap] = [fence && `\n${fence}`, opening && `${GAP}\n`];
  const room = MAX_SIZE - sizeOf(opening + gap + closing);
  const cut = body.flatMap((line) => (kind === "table" ? cutRow(line, room) : cutLine(line, room)));
  return pack(cut, "\n", room).map((part, i) => `${opening}${i > 0 ? gap : ""}${part}${closing}`);
}

/** A row means little in halves, so it may run over. */
function cutRow(row: string, room: number): string[] {
  return sizeOf(row) <= room * 1.5 ? [row] : cutLine(row, room);
}

function cutLine(line: string, room: number): string[] {
  if (sizeOf(line) <= room) return [line];
  const pieces = withSpaces(sentences(line), line)
    .flatMap((sentence) => (sizeOf(sentence) <= room ? sentence : sentence.split(/(?<=[\s，、；])/)))
    .flatMap((word) => (sizeOf(word) <= room ? word : (word.match(/.{1,100}/gsu) ?? [])));
  return pack(pieces, "", room).map((part) => part.trimEnd());
}

/** Gives each of the `parts` of `text` the space that follows it there. */
function withSpaces(parts: string[], text: string): string[] {
  let start = 0;
  return parts.map((part, i) => {
    const [from, next] = [start, parts[i + 1]];
    start = next === undefined ? text.length : text.indexOf(next, from + part.length);
    return text.slice(from, start);
  });
}

/** Joins pieces into as few parts as fit, and then evens those out, so that none is a stray tail. */
function pack(pieces: string[], separator: string, room: number): string[] {
  const sized = pieces.map((text) => ({ text, size: sizeOf(text) }));
  const fill = (limit: number): string[][] => {
    const parts: string[][] = [];
    let used = Number.POSITIVE_INFINITY;
    for (const { text, size } of sized) {
      used += separator.length + size;
      if (used > limit) {
        parts.push([]);
        used = size;
      }
      parts.at(-1)?.push(text);
    }
    return parts;
  };
  const fullest = fill(room);
  const evened = [0.6, 0.7, 0.8, 0.9]
    .map((share) => fill(room * share))
    .find(({ length }) => length === fullest.length);
  return (evened ?? fullest).map((part) => part.join(separator));
}
