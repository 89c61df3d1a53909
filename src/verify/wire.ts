import { z } from "zod";
import { clean } from "../text/clean.ts";

/** Far above any answer, and any report that a model writes in one go. */
const MOST_ANSWER_CHARACTERS = 100_000;
/** About 1,500 pages. */
const MOST_SOURCE_CHARACTERS = 5_000_000;

const text = z.string().transform(clean);
const source = z.union([text.transform((text) => ({ text })), z.object({ text, title: text.optional() })]);

/** A request to check a text, as scripts give it. */
export const checkRequestSchema = z.object({
  question: text.nullish().transform((question) => question ?? undefined),
  answer: text.pipe(
    z
      .string()
      .trim()
      .min(1, "it is empty")
      .max(MOST_ANSWER_CHARACTERS, `it is over ${MOST_ANSWER_CHARACTERS} characters`),
  ),
  contexts: z
    .array(source, "it must be a list of texts")
    .refine(
      (sources) => sources.reduce((sum, { text }) => sum + text.length, 0) <= MOST_SOURCE_CHARACTERS,
      `they are over ${MOST_SOURCE_CHARACTERS} characters in all`,
    ),
});
