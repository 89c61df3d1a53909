import { readFile } from "node:fs/promises";
import { z } from "zod";
import type { PassageText } from "../../src/search/passage.ts";
import { decode } from "../../src/text/decode.ts";
import { seeded } from "./random.ts";

const line = z.object({ question: z.string() });

export async function readQuestions(file: string): Promise<string[]> {
  const lines = decode(await readFile(file)).text.split("\n");
  try {
    return z
      .array(line)
      .nonempty()
      .parse(lines.filter((text) => text.trim()).map((text) => JSON.parse(text)))
      .map(({ question }) => question);
  } catch {
    throw new Error(`Each line of ${file} must be like {"question": "How long is parental leave?"}.`);
  }
}

export function headingQuestions(passages: PassageText[], count: number): string[] {
  const random = seeded(3);
  return Array.from({ length: count }, () => {
    const { headings, text } = random.pick(passages);
    return `What should I know about ${headings.slice(-2).join(" and ") || text.slice(0, 60)}?`;
  });
}
