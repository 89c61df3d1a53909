import type { Chart } from "../../answer/outcome.ts";

/** Text that is shown exactly as it is. Nothing in it is markup, so nothing needs escaping before an adapter. */
export interface Span {
  text: string;
  style?: "bold" | "italic" | "code";
  url?: string | undefined;
  /** Shows this person in place of the text. */
  user?: string;
}

export interface Paragraph {
  kind: "text" | "quote" | "code";
  spans: Span[];
}

export interface Button {
  /** The name of an `Action`. No two buttons of a card have the same. */
  action: string;
  label: string;
  /** What it acts on, such as an answer's id. At most 64 characters. */
  subject: string;
}

/** What the bot says, in no platform's terms. */
export interface Card {
  body: Paragraph[];
  /** A short line in small print. */
  footer?: string | undefined;
  buttons?: Button[];
  chart?: Chart | undefined;
  /** The only people whom the card notifies. */
  pings?: string[];
}

export type Inline = Span | string;

const toSpans = (inlines: Inline[]): Span[] =>
  inlines.map((span) => (typeof span === "string" ? { text: span } : span));

export const text = (...inlines: Inline[]): Paragraph => ({ kind: "text", spans: toSpans(inlines) });
export const quotation = (words: string): Paragraph => ({ kind: "quote", spans: [{ text: words }] });
export const codeBlock = (source: string): Paragraph => ({ kind: "code", spans: [{ text: source }] });

export const bold = (words: string): Span => ({ text: words, style: "bold" });
export const italic = (words: string): Span => ({ text: words, style: "italic" });
export const code = (words: string): Span => ({ text: words, style: "code" });
export const mention = (user: string): Span => ({ text: `@${user}`, user });

export function joined(items: Inline[][], separator: string): Inline[] {
  return items.flatMap((item, i) => (i === 0 ? item : [separator, ...item]));
}

export const lines = (...rows: Inline[][]): Paragraph => text(...joined(rows, "\n"));

/** A card of one paragraph. */
export const notice = (...inlines: Inline[]): Card => ({ body: [text(...inlines)] });

export const plainText = ({ spans }: Paragraph): string => spans.map((span) => span.text).join("");
