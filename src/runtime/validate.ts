import type { z } from "zod";
import { KbError, messageOf } from "../errors.ts";
import { inspect } from "./problems.ts";

const SHOWN_PROBLEMS = 10;

/** `where` names the text in a message, such as `Line 3 of cases.jsonl`. */
export function parseJson(text: string, where: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new KbError("usage", `${where} is not JSON: ${messageOf(error)}`);
  }
}

/** The value, or a usage error that names each field that is wrong. */
export function validate<Value>(schema: z.ZodType<Value>, given: unknown, where: string): Value {
  const found = inspect(schema, given);
  if (!found.problems) return found.value;
  const problems = found.problems.slice(0, SHOWN_PROBLEMS).map(({ field, words }) => `${field || "it"} ${words}`);
  throw new KbError("usage", `${where} is not valid: ${problems.join("; ")}.`);
}
