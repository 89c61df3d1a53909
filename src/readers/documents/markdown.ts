import type { Nodes } from "mdast";
import { oneLine } from "../../text/clean.ts";
import { decode } from "../../text/decode.ts";
import { parseMarkdown } from "../../text/markdown.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { type Block, toSections } from "./outline.ts";

export function readMarkdown({ bytes }: SourceFile): Reading {
  const blocks = parseMarkdown(decode(bytes).text).children.map(
    (node): Block =>
      node.type === "heading"
        ? { kind: "heading", level: node.depth, text: textOf(node) }
        : { kind: "text", text: textOf(node) },
  );
  return { sections: toSections(blocks.filter(({ text }) => text)), tables: [], warnings: [] };
}

function textOf(node: Nodes): string {
  switch (node.type) {
    case "html":
      return node.value.replace(/<[^>]*>/g, " ");
    case "code":
      return `\`\`\`\n${node.value}\n\`\`\``;
    case "image":
      return node.alt ?? "";
    case "break":
      return " ";
    case "list":
      return node.children
        .map((item, i) => `${node.ordered ? `${(node.start ?? 1) + i}.` : "-"} ${textOf(item)}`)
        .join("\n");
    case "tableRow":
      return `| ${node.children.map(textOf).join(" | ")} |`;
    case "table":
    case "listItem":
    case "blockquote":
      return node.children.map(textOf).join("\n");
    case "paragraph":
      return oneLine(node.children.map(textOf).join(""));
    default:
      if ("children" in node) return node.children.map(textOf).join("");
      return "value" in node ? node.value : "";
  }
}
