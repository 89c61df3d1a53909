import { Parser } from "htmlparser2";
import { oneLine } from "../../text/clean.ts";
import { decode } from "../../text/decode.ts";
import type { Reading, Section, SourceFile } from "../reading.ts";
import { type Block, toSections } from "./outline.ts";

export function readHtml({ bytes }: SourceFile): Reading {
  return { sections: htmlSections(decode(bytes).text), tables: [], warnings: [] };
}

export function htmlSections(html: string): Section[] {
  const blocks: Block[] = [];
  let text = "";
  const parser = new Parser({
    ontext(chunk) {
      text += chunk;
    },
    onclosetag(tag) {
      if (!/^(h[1-6]|p|div|li|tr|body|script|style|title)$/.test(tag)) return;
      const content = /^(script|style)$/.test(tag) ? "" : oneLine(text);
      text = "";
      if (!content) return;
      blocks.push(
        /^h\d$/.test(tag) ? { kind: "heading", level: Number(tag[1]), text: content } : { kind: "text", text: content },
      );
    },
  });
  parser.end(`<div>${html}</div>`);
  return toSections(blocks);
}
