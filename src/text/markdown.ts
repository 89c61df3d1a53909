import type { Root } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";

// Found while parsing, an address would keep the backslashes of its escapes. It is found in the parsed text instead.
const LATE_AUTOLINKS = { disable: { null: ["emailAutolink", "wwwAutolink", "protocolAutolink"] } };

export function parseMarkdown(markdown: string): Root {
  return fromMarkdown(markdown, {
    extensions: [gfm({ singleTilde: false }), LATE_AUTOLINKS],
    mdastExtensions: [gfmFromMarkdown()],
  });
}

const INLINE_MARKUP = /[\\`*]|~(?=~)|(?<=~)~|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|<(?=\S)|&(?=#?\w+;)|(?<=\])[(:]/gu;
const BLOCK_MARKUP = /^( *)(#{1,6}(?= |$)|>|[=-](?=[=-]* *$))/gm;

/**
 * Makes untrusted text safe to put into Markdown, so that it is shown as written.
 * List markers and table rows are left alone: passages use them, and they show the same either way.
 */
export function escapeMarkdown(text: string): string {
  return text.replace(INLINE_MARKUP, "\\$&").replace(BLOCK_MARKUP, "$1\\$2");
}
