import { clean } from "../../text/clean.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { decodeText } from "./decode-text.ts";
import { type Block, tableText, toSections } from "./outline.ts";
import { LIST_MARK, plainBullet, seam } from "./wrapped-lines.ts";

// Editors and mail programs wrap somewhere between these widths.
const NARROWEST_WRAP = 40;
const WIDEST_WRAP = 132;
const LONGEST_HEADING = 100;
const UNDERLINE = /^(?:={3,}|-{3,}|~{3,})$/;
const RULE = /^[-=~_*+|: ]{3,}$/;
const COLUMNS = /\S(?: {3,}|\t)\s*\S/;

export function readPlainText(file: SourceFile): Reading {
  const { text, warnings } = decodeText(file);
  const lines = clean(text)
    .split("\n")
    .map((line) => line.trimEnd());
  const width = wrapWidth(lines);
  const blocks = paragraphs(lines).flatMap((paragraph) => blocksOf(paragraph, width));
  return { sections: toSections(blocks), tables: [], warnings };
}

function paragraphs(lines: string[]): string[][] {
  const found: string[][] = [[]];
  for (const line of lines) {
    if (line) found.at(-1)?.push(line);
    else found.push([]);
  }
  return found.filter((paragraph) => paragraph.length > 0);
}

/** The width that the text was wrapped at, or undefined if its lines end where the author ended them. */
function wrapWidth(lines: string[]): number | undefined {
  const followed = lines.flatMap((line, i) => {
    const next = lines[i + 1]?.trimStart();
    return next && line.length >= NARROWEST_WRAP ? [{ line, next }] : [];
  });
  const cutShort = followed.filter(({ line, next }) => !/[.!?:;]$/.test(line) && /^[\p{Ll}\p{Lo}]/u.test(next));
  if (cutShort.length < followed.length / 4) return undefined;
  const width = cutShort.map(({ line }) => line.length).sort((a, b) => a - b)[Math.floor(cutShort.length * 0.9)];
  return width && width <= WIDEST_WRAP ? width : undefined;
}

function blocksOf(lines: string[], width: number | undefined): Block[] {
  const [first = "", second = ""] = UNDERLINE.test(lines[0] ?? "") ? lines.slice(1) : lines;
  if (UNDERLINE.test(second.trim()) && first.length <= LONGEST_HEADING && !COLUMNS.test(first)) {
    const level = "=-~".indexOf(second.trim().charAt(0)) + 1;
    return [{ kind: "heading", level, text: first.trim() }, body(lines.slice(lines.indexOf(first) + 2), width)];
  }
  const [, hashes, title] =
    (lines.length === 1 && first.length <= LONGEST_HEADING && /^(#{1,6}) +(.+)/.exec(first)) || [];
  return [hashes && title ? { kind: "heading", level: hashes.length, text: title } : body(lines, width)];
}

function body(all: string[], width: number | undefined): Block {
  const lines = all.filter((line) => !RULE.test(line));
  const rows = lines.map((line) => line.split("\t"));
  if (rows.length > 1 && rows.every((cells) => cells.length > 1 && cells.length === rows[0]?.length && cells[0])) {
    return { kind: "text", text: tableText(rows) };
  }
  const parts = lines.map((line, i) => {
    const [before, text] = [lines[i - 1], line.trimStart()];
    if (before === undefined) return plainBullet(text);
    return width && continues(before, text, width) ? seam(before, text) + text : `\n${plainBullet(text)}`;
  });
  return { kind: "text", text: parts.join("") };
}

/** A line was wrapped if the next word would not have fitted on it. People who wrap by hand stop a little early. */
function continues(before: string, line: string, width: number): boolean {
  if (LIST_MARK.test(line) || (/^[|>]|^[\p{L} _-]{1,24}[:=] /u.test(line) && !/^\p{Ll}+ /u.test(line))) return false;
  if (COLUMNS.test(before) || COLUMNS.test(line)) return false;
  return before.length + 1 + (line.split(" ", 1)[0]?.length ?? 0) > width * 0.8;
}
