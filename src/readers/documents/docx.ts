import mammoth from "mammoth";
import type { Reading, SourceFile } from "../reading.ts";
import { blocksOf } from "./html/blocks.ts";
import { parseHtml } from "./html/tree.ts";
import { toSections } from "./outline.ts";

export async function readDocx({ name, bytes }: SourceFile): Promise<Reading> {
  const { value } = await mammoth.convertToHtml({ buffer: Buffer.from(bytes) });
  return { sections: toSections(blocksOf(parseHtml(value, name))), tables: [], warnings: [] };
}
