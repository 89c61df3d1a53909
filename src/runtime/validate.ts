import type { z } from "zod";
import { KbError, messageOf } from "../errors.ts";

const SHOWN_PROBLEMS = 10;

/** `where` names the text in a message, such as `Line 3 of cases.jsonl`. */
export function parseJson(text: string, where: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new KbError("usage", `${where} is not JSON: ${messageOf(error)}`);
  }
}

export function validate<Input>(schema: z.ZodType<Input>, value: unknown, where: string): Input {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, SHOWN_PROBLEMS)
    .map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": "));
  throw new KbError("usage", `${where} is not valid (${problems.join("; ")}).`);
}
