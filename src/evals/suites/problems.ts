import type { z } from "zod";
import { KbError } from "../../errors.ts";

const MOST_PROBLEMS = 5;

/** The value, or an error that says where it is and what is wrong with it. */
export function checked<Value>(schema: z.ZodType<Value>, given: unknown, where: string): Value {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.slice(0, MOST_PROBLEMS).map((issue) => {
    const path = issue.path.map((part) => (typeof part === "number" ? `#${part + 1}` : String(part))).join(" ");
    const message =
      issue.code === "unrecognized_keys" ? `there is no setting named ${issue.keys.join(" or ")}` : issue.message;
    return [path, message].filter(Boolean).join(": ");
  });
  throw new KbError("usage", `${where} is not valid (${problems.join("; ")}).`);
}
