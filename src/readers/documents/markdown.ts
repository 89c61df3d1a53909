import MarkdownIt, { type Token } from "markdown-it";
import { clean } from "../../text/clean.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { decodeText } from "./decode-text.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { blocksOf } from "./html/blocks.ts";
import { isHtmlTag } from "./html/tags.ts";
import { parseHtml } from "./html/tree.ts";
import { type Block, toSections } from "./outline.ts";
import { seam } from "./wrapped-lines.ts";

const HIDING_TAG = /<\/?(script|style|title|textarea|template|iframe|select|map|canvas|xmp|plaintext)[\s>]/i;

const parser = new MarkdownIt({ html: true });
const { escapeHtml } = parser.utils;
// Nothing here is shown as HTML, and a link that was refused would stay in the text as markup.
parser.validateLink = () => true;

Object.assign(parser.renderer.rules, {
  html_inline: (tokens: Token[], i: number) => inlineHtml(tokens[i]?.content ?? ""),
  html_block: (tokens: Token[], i: number) => blockHtml(tokens[i]?.content ?? ""),
  softbreak,
  // An item keeps the number that it was written with, since a quote must be the file's own words.
  list_item_open: (tokens: Token[], i: number) => `<li value="${tokens[i]?.info}">`,
  // Struck-out text stays marked, or it would be quoted as if it still held.
  s_open: () => "~~",
  s_close: () => "~~",
});

/** Markdown may hold any HTML, so it is rendered and then read as HTML. */
export function readMarkdown(file: SourceFile): Reading {
  const { text, warnings } = decodeText(file);
  const { title, modified, text: about, rest } = splitFrontMatter(clean(text));
  const html = parser.render(withWideTables(withFootnotes(rest)));
  const body = blocksOf(parseHtml(html, file.name)).map(withoutAnchor);
  const repeated = body[0]?.kind === "heading" && body[0].text === title;
  const blocks: Block[] = [
    { kind: "heading", level: 0, text: repeated ? "" : (title ?? "") },
    { kind: "text", text: about },
    ...body,
  ];
  return { sections: toSections(blocks), tables: [], warnings, modified };
}

/** A footnote of one word has the form of a link definition, and would be dropped as one. */
function withFootnotes(markdown: string): string {
  return markdown.replace(/^\[(\^[^\]\s]{1,40}\]: \S+)$/gm, "\\[$1");
}

/** Markdown drops the cells that a row has beyond its header's, so a short header is given blank ones. */
function withWideTables(markdown: string): string {
  const width = (row: string): number =>
    row
      .trim()
      .replace(/\|$/, "")
      .split(/(?<!\\)\|/).length;
  return markdown.replace(/^(?:\|.*(?:\n|$)){3,}/gm, (table) => {
    const [header = "", rule = "", ...rows] = table.split("\n");
    const missing = rows.reduce((most, row) => Math.max(most, width(row)), 0) - width(header);
    if (missing <= 0 || !/^[|:\s-]+$/.test(rule)) return table;
    const widen = (row: string, cell: string): string => `${row.trimEnd().replace(/\|$/, "")}|${cell.repeat(missing)}`;
    return [widen(header, " |"), widen(rule, "-|"), ...rows].join("\n");
  });
}

function withoutAnchor(block: Block): Block {
  return block.kind === "heading" ? { ...block, text: block.text.replace(/ ?\{:? ?#[^{}]{1,200}\}$/, "") } : block;
}

/** Inside a sentence, a tag that would hide the text after it is only being talked about. */
function inlineHtml(html: string): string {
  return HIDING_TAG.test(html) ? escapeHtml(html) : keepPlaceholders(html);
}

function blockHtml(html: string): string {
  const hiding = HIDING_TAG.exec(html)?.[1]?.toLowerCase();
  const unclosed = hiding && !html.toLowerCase().includes(`</${hiding}`);
  return unclosed ? `<p>${escapeHtml(html)}</p>` : keepPlaceholders(html);
}

/** `<bucket-name>` and `List<String>` look like tags, and are the author's words. */
function keepPlaceholders(html: string): string {
  return html.replace(/<(\/?)([a-z][\w:.-]{0,60})(?=[\s/>])([^<>]*)>/gi, (tag, closing, name, attributes) => {
    if (isHtmlTag(name)) return tag;
    const isComponent = closing || attributes.includes("=") || attributes.endsWith("/");
    return isComponent ? "" : escapeHtml(tag);
  });
}

/** Wrapped lines are joined, but for those that open with a label (`**Owner:** Ana`), a definition or a footnote. */
function softbreak(tokens: Token[], i: number): string {
  const after = tokens.slice(i + 1, i + 6).filter(({ type, content }) => type !== "text" || content);
  const [next, label, , following] = after;
  const labelled = next?.type === "strong_open" && (label?.content.endsWith(":") || following?.content.startsWith(":"));
  if (labelled || /^(?:: |\[\^[^\]]+\]:)/.test(next?.content ?? "")) return "<br>";
  return seam(tokens[i - 1]?.content ?? "", next?.content ?? "");
}
