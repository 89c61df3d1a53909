// Questions and answers as scripts see them. These names are a promise: add to them, and change none.
import { z } from "zod";
import { clean } from "../text/clean.ts";
import { type Citation, footnotesOf, type Status, statusOf } from "./outcome.ts";
import { MAX_QUESTION_CHARACTERS } from "./question.ts";
import type { Answer } from "./record.ts";

const text = z.string().transform(clean);

export const questionSchema = z.object({
  question: text
    .pipe(
      z
        .string()
        .trim()
        .min(1, "it is empty")
        .max(MAX_QUESTION_CHARACTERS, `it is over ${MAX_QUESTION_CHARACTERS} characters`),
    )
    .describe(`Up to ${MAX_QUESTION_CHARACTERS} characters`),
  history: z
    .array(z.object({ role: z.enum(["user", "assistant"]), content: text }))
    .nullish()
    .transform((turns) => turns ?? [])
    .describe("The conversation so far, oldest first"),
  document: text
    .nullish()
    .transform((name) => name ?? undefined)
    .describe("Use only the document of this name"),
});

export interface AnswerJson extends Pick<Answer, "understood" | "modelCalls" | "ms"> {
  answerId: string;
  status: Status;
  text: string;
  citations: Citation[];
}

export function answerJson({ id, outcome, understood, modelCalls, ms }: Answer): AnswerJson {
  const { kind: _kind, ...details } = outcome;
  const citations = footnotesOf(outcome);
  return { answerId: id, status: statusOf(outcome), ...details, citations, understood, modelCalls, ms };
}
