import mammoth from "mammoth";
import type { Reading, SourceFile } from "../reading.ts";
import { htmlSections } from "./html.ts";

export async function readDocx({ bytes }: SourceFile): Promise<Reading> {
  const { value } = await mammoth.convertToHtml({ buffer: Buffer.from(bytes) });
  return { sections: htmlSections(value), tables: [], warnings: [] };
}
