import type { Section } from "../reading.ts";

export type Block = { kind: "heading"; level: number; text: string } | { kind: "text"; text: string };

/** Groups a document's blocks under the headings above them. */
export function toSections(blocks: Block[]): Section[] {
  const sections: Section[] = [];
  let path: { level: number; text: string }[] = [];
  let current: Section | undefined;
  for (const block of blocks) {
    if (block.kind === "heading") {
      path = [...path.filter(({ level }) => level < block.level), block];
      current = undefined;
    } else if (current) {
      current.text += `\n\n${block.text}`;
    } else {
      current = { text: block.text, headings: path.map(({ text }) => text) };
      sections.push(current);
    }
  }
  return sections;
}
