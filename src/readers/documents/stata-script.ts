import { clean } from "../../text/clean.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { decodeText } from "./decode-text.ts";
import { fenced } from "./outline.ts";

/** A do-file is kept as it is written, comments included. Blank lines part its blocks, so a passage is a whole step. */
export function readStataScript(file: SourceFile): Reading {
  const { text, warnings } = decodeText(file);
  const steps = clean(text)
    .split(/\n[ \t]*\n/)
    .map((step) => fenced(step))
    .filter(Boolean);
  return { sections: [{ text: steps.join("\n\n"), headings: [] }], tables: [], warnings };
}
