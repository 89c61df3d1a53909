import { parseDocument, visit } from "yaml";
import type { z } from "zod";
import { type ErrorCode, KbError, messageOf } from "../errors.ts";
import { problemOf } from "./fields.ts";

/** What a YAML or JSON text holds. A key with nothing after it counts as left out. */
export function yamlValue(text: string, name: string, code: ErrorCode): unknown {
  const invalid = (error: unknown): KbError =>
    new KbError(code, `${name} is not valid YAML: ${messageOf(error).trim()}`);
  const document = parseDocument(text);
  if (document.errors[0]) throw invalid(document.errors[0]);
  visit(document, {
    Scalar(_key, scalar) {
      // Discord's ids are too long for a JavaScript number, which would silently round them.
      if (typeof scalar.value === "number" && scalar.value > Number.MAX_SAFE_INTEGER) scalar.value = scalar.source;
    },
    Pair: (_key, pair) => (pair.value === null || String(pair.value) === "null" ? visit.REMOVE : undefined),
  });
  try {
    return document.toJS() ?? {};
  } catch (error) {
    // An alias with no anchor, or aliases that multiply without end.
    throw invalid(error);
  }
}

/** Reads a file that a person has written. Its error names each field that is wrong. */
export function parseYaml<Value>(text: string, name: string, schema: z.ZodType<Value>): Value {
  const parsed = schema.safeParse(yamlValue(text.replace(/\r+\n?/g, "\n"), name, "usage"), { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new KbError("usage", parsed.error.issues.flatMap((issue) => describe(issue, name)).join("\n"));
}

function describe(issue: z.core.$ZodIssue, name: string): string[] {
  const at = (path: PropertyKey[]): string => {
    const field = path.map((key) => (typeof key === "number" ? key + 1 : String(key))).join(".");
    return field ? `${field} in ${name}` : name;
  };
  if (issue.code === "unrecognized_keys") return issue.keys.map((key) => `${at([...issue.path, key])} is not a field.`);
  if (issue.code !== "custom" && issue.input === undefined) return [`${at(issue.path)} is missing.`];
  return [`${at(issue.path)} ${problemOf(issue)}.`];
}
