// Paragraphs as Discord's Markdown, such that each character of their text is shown and none is obeyed.
import { type Paragraph, plainText, type Span } from "../../src/bot/cards/card.ts";

/** Keeps marks apart where a backslash can't: inside code, and between two styles. */
export const ZERO_WIDTH_SPACE = "\u200b";

// A colon begins an emoji's code or a link, and Discord draws an invitation for a bare discord.gg/…
const ANYWHERE = /[\\*_~`|[<@]|:(?!\s)|(?<=discord(?:app)?)\.(?=gg|com)/gi;
// Headings, small print, quotations and lists, which Discord would also number anew.
const AT_LINE_START = /^([^\S\n]*\d*)([#>+.-])/gm;
// A backslash in a link's label is shown, so a label with any other character stands beside its link.
const PLAIN_LABEL = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} .,;'’"?!&%()–—…-]*$/u;
const MARKS = { bold: "**", italic: "*" };

export function escapeText(text: string): string {
  return text.replace(ANYWHERE, "\\$&").replace(AT_LINE_START, "$1\\$2");
}

export function toMarkup(paragraphs: Paragraph[]): string {
  return paragraphs.map((paragraph, i) => gap(paragraphs[i - 1], paragraph) + paragraphMarkup(paragraph)).join("");
}

function gap(before: Paragraph | undefined, after: Paragraph): string {
  if (!before) return "";
  return after.kind === "text" || after.kind === before.kind ? "\n\n" : "\n";
}

function paragraphMarkup(paragraph: Paragraph): string {
  const { kind, spans } = paragraph;
  if (kind === "code") {
    const source = plainText(paragraph).replace(/`{3,}/g, (run) => [...run].join(ZERO_WIDTH_SPACE));
    return `\`\`\`\n${source.trim() ? source : ZERO_WIDTH_SPACE}\n\`\`\``;
  }
  const shown = spans.filter(({ text }) => text);
  const markup = shown.map((span, i) => (span.style && shown[i - 1]?.style ? ZERO_WIDTH_SPACE : "") + spanMarkup(span));
  const text = markup.join("").trimEnd();
  return kind === "quote" && text ? `> ${text.replaceAll("\n", "\n> ")}` : text;
}

function spanMarkup({ text, style, url, user }: Span): string {
  if (user) return `<@${user}>`;
  if (!url) return styled(text, style);
  const target = linkTarget(url);
  if (text === url) return `<${target}>`;
  return PLAIN_LABEL.test(text) ? `[${text}](<${target}>)` : `${styled(text, style)} ([link](<${target}>))`;
}

/** A style's marks must touch its words, and don't reach across a quotation's lines. */
function styled(text: string, style: Span["style"]): string {
  if (!style) return escapeText(text);
  return text.replace(/\S(?:.*\S)?/g, (words) => {
    if (style !== "code") return `${MARKS[style]}${escapeText(words)}${MARKS[style]}`;
    if (!words.includes("`")) return `\`${words}\``;
    return `\`\`${words.replaceAll("`", `${ZERO_WIDTH_SPACE}\`${ZERO_WIDTH_SPACE}`)}\`\``;
  });
}

/** Discord lets an address hold a pair of parentheses, but ends the link at one that stands alone. */
function linkTarget(url: string): string {
  return url
    .replace(/[\s<>\\]/g, encodeURIComponent)
    .replace(/\([^()]*\)|[()]/g, (found) => ({ "(": "%28", ")": "%29" })[found] ?? found);
}
