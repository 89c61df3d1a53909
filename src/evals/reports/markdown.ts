import { clean, oneLine } from "../../text/clean.ts";
import { escapeMarkdown } from "../../text/markdown.ts";
import type { Block, Outline } from "./outline.ts";

/** GitHub makes a mention of `@name`, a link of an address and a formula of `$x$`. A backslash stops only the last. */
const LINK_OR_MENTION = /(@|:(?=\/\/)|\bwww(?=\.))/gi;
const WORD_JOINER = "&#8288;";

function literal(text: string): string {
  return escapeMarkdown(oneLine(clean(text)))
    .replace(/[|$[]/g, "\\$&")
    .replace(LINK_OR_MENTION, `$1${WORD_JOINER}`);
}

const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;

function markdownOf(block: Block): string | undefined {
  switch (block.kind) {
    case "heading":
      return `## ${literal(block.text)}`;
    case "text":
      return block.tone ? `**${literal(block.text)}**` : literal(block.text);
    case "table":
      return [
        block.header.map(literal),
        block.header.map(() => "---"),
        ...block.rows.map((cells) => cells.map(literal)),
      ]
        .map(row)
        .join("\n");
    case "entry":
      return [
        `**${literal(block.title)}**\n`,
        ...block.lines.map(([label, text]) => `- ${label}: ${literal(text)}`),
      ].join("\n");
    case "bars":
      return undefined;
  }
}

export function toMarkdown({ title, blocks }: Outline): string {
  return `${[`# ${literal(title)}`, ...blocks.flatMap((block) => markdownOf(block) ?? [])].join("\n\n")}\n`;
}
