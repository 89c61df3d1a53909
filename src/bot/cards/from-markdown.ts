import type { List, Nodes, RootContent } from "mdast";
import { parseMarkdown } from "../../text/markdown.ts";
import { codeBlock, joined, type Paragraph, type Span, text } from "./card.ts";
import { grid } from "./grid.ts";

/** An answer's Markdown as paragraphs. A link always shows where it leads, and an image is never loaded. */
export function fromMarkdown(markdown: string): Paragraph[] {
  return parseMarkdown(markdown).children.flatMap((node) => paragraphsOf(node, ""));
}

function paragraphsOf(node: RootContent, indent: string): Paragraph[] {
  switch (node.type) {
    case "code":
      return [codeBlock(node.value)];
    case "blockquote":
      return node.children
        .flatMap((child) => paragraphsOf(child, indent))
        .map((paragraph) => (paragraph.kind === "text" ? { ...paragraph, kind: "quote" } : paragraph));
    case "list":
      return listOf(node, indent);
    case "table":
      return [grid(node.children.map((row) => row.children.map(wordsOf)))];
    case "heading":
      return [text(...spansOf(node, "bold"))];
    case "thematicBreak":
      return [];
    case "definition":
      return [text(`[${node.label}]: ${node.url}`)];
    default:
      return [text(...spansOf(node))];
  }
}

function listOf({ ordered, start, children }: List, indent: string): Paragraph[] {
  const paragraphs = children.flatMap((item, i) => {
    const marker = text(`${indent}${ordered ? `${(start ?? 1) + i}.` : "•"} `);
    const [first, ...rest] = item.children.flatMap((child) => paragraphsOf(child, `${indent}    `));
    if (first?.kind === "text") return [text(...marker.spans, ...first.spans), ...rest];
    return first ? [marker, first, ...rest] : [marker];
  });
  // Items stand on consecutive lines of one paragraph, as far as code blocks allow.
  const merged: Paragraph[] = [];
  for (const paragraph of paragraphs) {
    const last = merged.at(-1);
    if (last?.kind !== "text" || paragraph.kind !== "text") merged.push(paragraph);
    else merged[merged.length - 1] = text(...joined([last.spans, paragraph.spans], "\n"));
  }
  return merged;
}

const wordsOf = (node: Nodes): string =>
  spansOf(node)
    .map((span) => span.text)
    .join("");

function spansOf(node: Nodes, style?: Span["style"]): Span[] {
  switch (node.type) {
    case "strong":
    case "emphasis":
      return node.children.flatMap((child) => spansOf(child, node.type === "strong" ? "bold" : "italic"));
    case "inlineCode":
      return [{ text: node.value, style: "code" }];
    case "break":
      return [{ text: "\n" }];
    case "image":
      return [{ text: `${node.alt} (${node.url})`, style }];
    case "link": {
      const label = node.children.map(wordsOf).join("");
      if (label === node.url && /^https?:/.test(label)) return [{ text: label, style, url: label }];
      // An address such as a@b.co is a link to the parser, and stays text here.
      const isAddress = [`mailto:${label}`, `http://${label}`, label].includes(node.url);
      return [{ text: isAddress ? label : `${label} (${node.url})`, style }];
    }
    default:
      if ("children" in node) return node.children.flatMap((child) => spansOf(child, style));
      return "value" in node ? [{ text: node.value, style }] : [];
  }
}
