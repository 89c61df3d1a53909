import { oneLine } from "../../../text/clean.ts";
import type { Reading, SourceFile } from "../../reading.ts";
import { decodeText } from "../decode-text.ts";
import { isoDate } from "../front-matter.ts";
import { titled, toSections } from "../outline.ts";
import { blocksOf } from "./blocks.ts";
import { mainContent } from "./main-content.ts";
import { findAll, parseHtml, textIn } from "./tree.ts";

// Browsers look in the first 1,024 bytes, and then honour a later declaration as well.
const HEAD_BYTES = 16_384;
const MODIFIED = /^(?:article:modified_time|og:updated_time|dcterms\.modified|last-modified)$/i;

export function readHtml(file: SourceFile): Reading {
  const { text, warnings } = decodeText(file, declaredCharset(file.bytes));
  const page = parseHtml(text.replace(/\r\n?/g, "\n"), file.name);
  const title = findAll(page, ({ tag }) => tag === "title" || tag === "svg").find(({ tag }) => tag === "title");
  const modified = findAll(page, "meta").find(({ attributes }) =>
    MODIFIED.test(attributes.property ?? attributes.name ?? ""),
  );
  const blocks = blocksOf(mainContent(page));
  return {
    // A page that scripts fill in has a title and nothing else, and should be named as empty.
    sections: blocks.length > 0 ? toSections(titled(oneLine(textIn(title)), blocks)) : [],
    tables: [],
    warnings,
    modified: isoDate(modified?.attributes.content),
  };
}

function declaredCharset(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, HEAD_BYTES)).toString("latin1");
  const label = /<(?:meta\s[^<>]*charset|\?xml\s[^<>]*encoding)\s*=\s*["']?([\w:.-]+)/i.exec(head)?.[1];
  // Unicode is known by its bytes; a page that claims it and isn't was saved again by an editor.
  return label && !/^(?:utf|unicode)/i.test(label) ? label : undefined;
}
