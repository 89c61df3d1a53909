import { z } from "zod";
import { TEXT_METRICS, type TextMetric, textScores } from "./text.ts";
import { rougeTokens } from "./tokens.ts";

/** About 30 pages. ROUGE-L and the word error rate compare every word of one text with every word of the other. */
const MOST_CHARACTERS = 100_000;

const text = z
  .union([z.string(), z.number().transform(String)], "must be text")
  .pipe(z.string().max(MOST_CHARACTERS, `must be at most ${MOST_CHARACTERS} characters`));

export const textPairSchema = z.object({ answer: text, reference: text.nullish() });

export type TextPair = z.infer<typeof textPairSchema>;

/** With no reference every metric is `null`. An empty one is scored, as the reference implementations score it. */
export function wireTextScores({ answer, reference }: TextPair): Record<TextMetric, number | null> {
  if (typeof reference === "string") return textScores(answer, reference);
  return Object.fromEntries(Object.keys(TEXT_METRICS).map((name) => [name, null])) as Record<TextMetric, null>;
}

/** Whether most of a text's letters are of a script that ROUGE leaves out. */
export function escapesRouge(text: string): boolean {
  const read = rougeTokens(text).join("").replace(/\d/g, "");
  return read.length < text.replace(/\P{L}/gu, "").length / 2;
}
