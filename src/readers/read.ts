import { KbError, messageOf } from "../errors.ts";
import { clean, oneLine } from "../text/clean.ts";
import { readerFor } from "./formats.ts";
import type { Reading, SourceFile } from "./reading.ts";

/** Reads a file on this thread, with no limit on time or memory. The product calls it through the sandbox. */
export async function read(file: SourceFile): Promise<Reading> {
  const reader = readerFor(file.name);
  const reading = await reader.read(file).catch((error) => {
    if (error instanceof KbError) throw error;
    throw new KbError("corrupt", `${file.name} is damaged (${messageOf(error)}). Save it again and add that copy.`);
  });
  const sections = reading.sections
    .map((section) => ({
      ...section,
      text: clean(section.text).trim(),
      headings: section.headings.map((heading) => oneLine(clean(heading))).filter(Boolean),
    }))
    .filter((section) => section.text);
  if (sections.length === 0 && reading.tables.length === 0) throw new KbError("no-text", `${file.name} has no text.`);
  return { ...reading, sections, warnings: reading.warnings.map(clean) };
}
