import { oneLine, truncate } from "../text/clean.ts";
import { escapeMarkdown } from "../text/markdown.ts";

const LONGEST_LINE = 300;

/** Untrusted text for one line of Markdown. */
export const inline = (text: string, limit = LONGEST_LINE): string => escapeMarkdown(truncate(oneLine(text), limit));
