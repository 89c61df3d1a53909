import { oneLine } from "../../../text/clean.ts";
import { type Block, fenced, tableText } from "../outline.ts";
import { isLayoutTable, tableGrid } from "./table.ts";
import { BLOCK_TAGS, UNSEEN_TAGS } from "./tags.ts";
import { childElements, type Element, findAll, type Node, textIn } from "./tree.ts";

// Struck-out words, between two noncharacters, and the rest of their sentence.
const STRUCK = /\ufdd0([^\ufdd0\ufdd1]*)\ufdd1((?:[^.!?\n\ufdd0]|\.(?=\w))*)/g;

/** The headings, paragraphs, lists, tables and code inside an element. */
export function blocksOf(element: Element): Block[] {
  const blocks: Block[] = [];
  let line = "";
  const endParagraph = (): void => {
    // Two <br> in a row part paragraphs.
    const paragraphs = noteStruckText(line)
      .split("\n")
      .map(oneLine)
      .join("\n")
      .trim()
      .split(/\n{2,}/);
    for (const text of paragraphs) if (text) blocks.push({ kind: "text", text });
    line = "";
  };
  const visit = (node: Node): void => {
    if (typeof node === "string") line += node.replace(/\s+/g, " ");
    else if (UNSEEN_TAGS.has(node.tag)) return;
    else if (!BLOCK_TAGS.has(node.tag)) {
      const text = inlineText(node);
      if (text === undefined) node.children.forEach(visit);
      else line += text;
    } else {
      endParagraph();
      const own = structured(node);
      if (own) for (const block of own) block.text && blocks.push(block);
      else node.children.forEach(visit);
      endParagraph();
    }
  };
  element.children.forEach(visit);
  endParagraph();
  return blocks;
}

/** The text of an inline element, where that is not simply the text inside it. */
function inlineText(element: Element): string | undefined {
  switch (element.tag) {
    case "br":
      return "\n";
    case "img":
      return ` ${oneLine(element.attributes.alt ?? "")} `;
    case "math":
      return element.attributes.alttext;
    case "sup": {
      // Run together, 10<sup>3</sup> would read as 103.
      const text = flatText(element);
      return /^[-−+]?\d+$/.test(text) ? `^${text}` : text;
    }
    case "del":
    case "s":
    case "strike": {
      const text = flatText(element);
      return text && `\ufdd0${text}\ufdd1`;
    }
    default:
      return undefined;
  }
}

/** Plain text can't strike words out, so their sentence says so, or they would be quoted as if they still held. */
function noteStruckText(line: string): string {
  return line.replace(STRUCK, (_, struck: string, rest: string) =>
    /[.!?]$/.test(struck)
      ? struck.replace(/[.!?](?= |$)/g, " [struck out]$&") + rest
      : `${struck}${rest} [struck out: ${struck}]`,
  );
}

function structured(element: Element): Block[] | undefined {
  const { tag } = element;
  if (/^h[1-6]$/.test(tag)) return [{ kind: "heading", level: Number(tag[1]), text: flatText(element) }];
  if (tag === "pre") return [{ kind: "text", text: fenced(preformatted(element), languageOf(element)) }];
  if (tag === "ul" || tag === "ol") return list(element);
  if (tag !== "table" || isLayoutTable(element)) return undefined;
  const captions = childElements(element, "caption").map(flatText);
  return [...captions, tableText(tableGrid(element, flatText))].map((text) => ({ kind: "text", text }));
}

function flatText(element: Element): string {
  const texts = blocksOf(element).map(({ text }) => (isCode(text) ? text.replace(/^`{3,}.*$/gm, "") : text));
  return oneLine(texts.join(" "));
}

const isCode = (text: string): boolean => text.startsWith("```");

function preformatted(node: Node): string {
  if (typeof node === "string") return node;
  if (node.tag === "br") return "\n";
  const text = node.children.map(preformatted).join("");
  return BLOCK_TAGS.has(node.tag) && !text.endsWith("\n") ? `${text}\n` : text;
}

function languageOf(pre: Element): string | undefined {
  return /\blanguage-([\w+#-]+)/.exec(findAll(pre, "code")[0]?.attributes.class ?? "")?.[1];
}

/** An item is one line. What follows in it is indented, but for code, tables and headings, which stand on their own. */
function list(element: Element): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let number = Number.parseInt(element.attributes.start ?? "", 10) || 1;
  for (const child of element.children) {
    const item = typeof child !== "string" && child.tag === "li" ? child : undefined;
    if (item && /^\d+$/.test(item.attributes.value ?? "")) number = Number(item.attributes.value);
    let mark = item && `${item.attributes["data-number"] ?? (element.tag === "ol" ? `${number++}.` : "-")} `;
    if (!item && !/\S/.test(textIn(child))) continue;
    for (const block of blocksOf(item ?? { tag: "", attributes: {}, children: [child] })) {
      if (block.kind === "heading" || isCode(block.text) || block.text.startsWith("| ")) {
        blocks.push(block);
        open = undefined;
        continue;
      }
      // An item that holds nothing but a list, as where Word skips a level, is that list.
      const isBare = mark && childElements(item, "ul", "ol").length === item?.children.length;
      const text = isBare ? block.text : (mark ?? "  ") + block.text.replaceAll("\n", "\n  ");
      mark = undefined;
      if (open) open.text += `\n${text}`;
      else {
        open = { kind: "text", text };
        blocks.push(open);
      }
    }
  }
  return blocks;
}
