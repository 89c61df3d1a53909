import { oneLine } from "../../text/clean.ts";
import type { Section } from "../reading.ts";

export interface Heading {
  kind: "heading";
  /** 0 is the document's title. */
  level: number;
  text: string;
  page?: number;
}

export type Block = Heading | { kind: "text"; text: string; page?: number };

/** Groups a document's blocks under the headings above them. A heading with nothing under it is kept as text. */
export function toSections(blocks: Block[]): Section[] {
  const written = blocks.filter(({ text }) => /\S/.test(text));
  const sections: Section[] = [];
  let path: Heading[] = [];
  let current: Section | undefined;
  for (const [i, block] of written.entries()) {
    if (block.kind === "heading") {
      const above = path.filter(({ level }) => level < block.level);
      if (above.length < path.length) current = undefined;
      path = above;
      if (introduces(block, written[i + 1])) {
        path.push(block);
        current = undefined;
        continue;
      }
    }
    if (current && current.page === block.page) {
      current.text += `\n\n${block.text}`;
    } else {
      current = { text: block.text, headings: path.map(({ text }) => text), ...(block.page && { page: block.page }) };
      sections.push(current);
    }
  }
  return sections;
}

function introduces(heading: Heading, next: Block | undefined): boolean {
  return next !== undefined && (next.kind === "text" || next.level > heading.level);
}

/** Puts a title above blocks that have no top heading of their own. */
export function titled(title: string | undefined, blocks: Block[]): Block[] {
  if (!title || blocks.some((block) => block.kind === "heading" && block.level <= 1)) return blocks;
  return [{ kind: "heading", level: 0, text: oneLine(title) }, ...blocks];
}

function tableRow(cells: string[]): string {
  return `| ${cells.map((cell) => oneLine(cell).replaceAll("|", "\\|")).join(" | ")} |`;
}

/** Rows with nothing in them are left out. */
export function tableText(rows: string[][]): string {
  return rows
    .filter((cells) => cells.some((cell) => /\S/.test(cell)))
    .map(tableRow)
    .join("\n");
}

export function fenced(code: string, language = ""): string {
  if (!/\S/.test(code)) return "";
  const longestFence = (code.match(/`{3,}/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestFence + 1);
  return `${fence}${language}\n${code.replace(/^\n+/, "").trimEnd()}\n${fence}`;
}
