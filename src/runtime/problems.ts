// What a schema finds wrong, in words. Settings, files, forms and requests are all told of from here.
import type { z } from "zod";

export interface Problem {
  /** Such as `variants #2 weight`, or empty for the value as a whole. */
  field: string;
  /** What follows the field's name, such as `must be a number`. */
  words: string;
}

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a group of named fields",
  record: "a group of named fields",
};
const UNITS: Record<string, string> = { string: " characters", array: " items" };

export function inspect<Value>(
  schema: z.ZodType<Value>,
  given: unknown,
): { value: Value; problems?: undefined } | { problems: Problem[] } {
  const parsed = schema.safeParse(given, { reportInput: true, error: usualWords });
  return parsed.success ? { value: parsed.data } : { problems: parsed.error.issues.flatMap(problemsOf) };
}

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code === "unrecognized_keys")
    return issue.keys.map((key) => ({ field: fieldAt([...issue.path, key]), words: "is not a known field" }));
  const isMissing = issue.code !== "custom" && issue.input === undefined;
  // A schema that MCP's own library reports on too says "it is empty".
  return [{ field: fieldAt(issue.path), words: isMissing ? "is missing" : issue.message.replace(/^(?:it|they) /, "") }];
}

function fieldAt(path: PropertyKey[]): string {
  const parts = path.map((key) => (typeof key === "number" ? ` #${key + 1} ` : `.${String(key)}`));
  return parts
    .join("")
    .replace(/(^| )[. ]/g, "$1")
    .trim();
}

/** For a schema that has no words of its own. They never quote the value, which may be a secret. */
function usualWords(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
    case "invalid_value":
      return `must be ${issue.values.length > 1 ? "one of " : ""}${issue.values.join(", ")}`;
    case "invalid_format":
      return issue.format.endsWith("uid") ? "must be a UUID" : `must be a valid ${issue.format}`;
    case "too_small":
      if (UNITS[issue.origin] && issue.minimum === 1) return "must not be empty";
      return `must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${UNITS[issue.origin] ?? ""}`;
    case "too_big":
      return `must be ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}${UNITS[issue.origin] ?? ""}`;
    default:
      return "is not of a form that it can have";
  }
}
