import { z } from "zod";
import { textOf } from "../../../../src/evals/datasets/records.ts";
import { clean, oneLine, truncate } from "../../../../src/text/clean.ts";
import { type ConsoleContext, formOf } from "../../page.ts";

const LONGEST_NAME = 100;

const schema = z.object({ file: z.file().refine(({ name }) => name !== "", "is missing") });

/** The text of a form's `file`, however it was saved. `warnings` tell of an encoding that had to be guessed. */
export async function uploadOf(c: ConsoleContext): Promise<{ name: string; text: string; warnings: string[] }> {
  const { file } = await formOf(c, schema);
  const name = truncate(oneLine(clean(file.name)), LONGEST_NAME);
  const warnings: string[] = [];
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { name, text: textOf(bytes, name, { once: (_key, warning) => warnings.push(warning) }), warnings };
}
