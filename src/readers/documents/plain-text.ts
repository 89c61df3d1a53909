import { decode } from "../../text/decode.ts";
import type { Reading, SourceFile } from "../reading.ts";

export function readPlainText({ bytes }: SourceFile): Reading {
  return { sections: [{ text: decode(bytes).text, headings: [] }], tables: [], warnings: [] };
}
