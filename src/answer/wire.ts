// Questions and answers as scripts see them. These names are a promise: add to them, and change none.
import { z } from "zod";
import { clean } from "../text/clean.ts";
import { statusOf } from "./outcome.ts";
import { MAX_QUESTION_CHARACTERS } from "./question.ts";
import type { Answer } from "./record.ts";

const text = z.string().transform(clean);

export const questionSchema = z.object({
  question: text.pipe(
    z
      .string()
      .trim()
      .min(1, "it is empty")
      .max(MAX_QUESTION_CHARACTERS, `it is over ${MAX_QUESTION_CHARACTERS} characters`),
  ),
  history: z
    .array(z.object({ role: z.enum(["user", "assistant"]), content: text }))
    .nullish()
    .transform((turns) => turns ?? []),
  document: text.nullish().transform((name) => name ?? undefined),
});

export function answerJson({ id, outcome, understood, modelCalls, ms }: Answer): object {
  const { kind: _kind, ...details } = outcome;
  const citations = outcome.kind === "answered" ? outcome.citations : [];
  return { answerId: id, status: statusOf(outcome), ...details, citations, understood, modelCalls, ms };
}
