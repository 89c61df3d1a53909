import { codeOf, KbError, messageOf } from "../errors.ts";
import { clean, oneLine } from "../text/clean.ts";
import { readerOf } from "./formats.ts";
import type { Reading, SourceFile } from "./reading.ts";

/** Reads a file on this thread, with no limit on time or memory. The product calls it through the sandbox. */
export async function read(file: SourceFile): Promise<Reading> {
  const reading = await readOrExplain(file);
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

async function readOrExplain(file: SourceFile): Promise<Reading> {
  try {
    return await readerOf(file).read(file);
  } catch (error) {
    if (error instanceof KbError) throw error;
    if (codeOf(error) === "ERR_STRING_TOO_LONG") {
      throw new KbError(
        "too-large",
        `${file.name} has a part of more than 512 MB of text. Split it into smaller files.`,
      );
    }
    const cause = oneLine(clean(messageOf(error)));
    throw new KbError("corrupt", `${file.name} is damaged (${cause}). Save it again and add that copy.`);
  }
}
