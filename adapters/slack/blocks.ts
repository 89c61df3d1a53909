// Cards as rich_text blocks. Their text is literal: unlike mrkdwn, nothing in it can become markup or notify anyone.

import type { types } from "@slack/bolt";
import type { Chart } from "../../src/answer/outcome.ts";
import { type Button, type Card, type Paragraph, plainText, type Span } from "../../src/bot/cards/card.ts";
import { paginate } from "../../src/bot/cards/paginate.ts";
import { truncate } from "../../src/text/clean.ts";
import { chartBlock } from "./chart.ts";

export interface SlackPart {
  /** For notifications and screen readers. */
  text: string;
  blocks: types.KnownBlock[];
  /** A chart that no block can show, to follow the message as a picture. */
  picture?: Chart | undefined;
}

// A section's limit. None is published for rich_text, so its blocks keep to the same.
const BLOCK_CHARACTERS = 3_000;
// Within the 12,000 characters that a message's markdown blocks may have together.
const BLOCKS_A_MESSAGE = 3;
const FALLBACK_CHARACTERS = 3_000;

export function toParts({ body, footer, buttons = [], chart }: Card): SlackPart[] {
  const pages = paginate(body, BLOCK_CHARACTERS, (page) =>
    page.reduce((sum, paragraph) => sum + plainText(paragraph).length + 2, 0),
  );
  const parts: SlackPart[] = [];
  for (let start = 0; start < pages.length; start += BLOCKS_A_MESSAGE) {
    const shown = pages.slice(start, start + BLOCKS_A_MESSAGE);
    parts.push({ text: fallback(shown.flat()), blocks: shown.map(richText) });
  }
  const drawn = chart && chartBlock(chart);
  const closing: (types.KnownBlock | undefined)[] = [
    drawn,
    footer ? { type: "context", elements: [{ type: "plain_text", text: footer, emoji: false }] } : undefined,
    buttons.length > 0 ? { type: "actions", elements: buttons.map(buttonElement) } : undefined,
  ];
  const last = parts.pop();
  if (!last) return [];
  const blocks = [...last.blocks, ...closing.filter((block) => block !== undefined)];
  return [...parts, { ...last, blocks, picture: drawn ? undefined : chart }];
}

function fallback(paragraphs: Paragraph[]): string {
  const text = truncate(paragraphs.map(plainText).join("\n"), FALLBACK_CHARACTERS);
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function richText(paragraphs: Paragraph[]): types.RichTextBlock {
  const elements = paragraphs.map((paragraph, i): types.RichTextBlockElement => {
    if (paragraph.kind === "code") {
      return { type: "rich_text_preformatted", elements: [{ type: "text", text: plainText(paragraph) || " " }] };
    }
    // Sections follow one another with no space between them.
    const gap = paragraph.kind === "text" && paragraphs[i + 1]?.kind === "text" ? [{ text: "\n\n" }] : [];
    const spans = [...paragraph.spans, ...gap].filter(({ text }) => text);
    const type = paragraph.kind === "quote" ? "rich_text_quote" : "rich_text_section";
    // Slack refuses an element with no text.
    return { type, elements: (spans.length > 0 ? spans : [{ text: " " }]).map(spanElement) };
  });
  return { type: "rich_text", elements };
}

function spanElement({ text, style, url, user }: Span): types.RichTextElement {
  if (user) return { type: "user", user_id: user };
  const styled = style ? { style: { [style]: true } } : {};
  return url ? { type: "link", url, text, ...styled } : { type: "text", text, ...styled };
}

function buttonElement({ action, label, subject }: Button): types.Button {
  return { type: "button", action_id: action, value: subject, text: { type: "plain_text", text: label } };
}
