import type { Nodes } from "mdast";
import colors from "picocolors";
import { parseMarkdown } from "../../src/text/markdown.ts";
import { columns, hang } from "./layout.ts";

export function showMarkdown(markdown: string): string {
  return block(parseMarkdown(markdown), "");
}

function block(node: Nodes, lead: string): string {
  const blank = " ".repeat(lead.length);
  switch (node.type) {
    case "root":
      return node.children.map((child) => block(child, lead)).join("\n\n");
    case "blockquote":
    case "listItem":
      return node.children.map((child, i) => block(child, i === 0 ? lead : blank)).join("\n");
    case "list": {
      const marker = (i: number): string => (node.ordered ? `${(node.start ?? 1) + i}. ` : "- ");
      return node.children.map((item, i) => block(item, (i === 0 ? lead : blank) + marker(i))).join("\n");
    }
    case "table":
      return columns(node.children.map((row, i) => row.children.map(inline).map(i === 0 ? colors.bold : String)));
    case "code":
      return node.value;
    default:
      return hang(lead, inline(node));
  }
}

function inline(node: Nodes): string {
  if (node.type === "break") return "\n";
  if (!("children" in node)) return "value" in node ? node.value : "";
  const text = node.children.map(inline).join("");
  if (node.type === "link") return node.url.endsWith(text) ? text : `${text} (${node.url})`;
  return node.type === "strong" || node.type === "heading" ? colors.bold(text) : text;
}
