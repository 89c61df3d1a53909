import { parseDocument, visit } from "yaml";
import type { z } from "zod";
import { type ErrorCode, KbError, messageOf } from "../errors.ts";
import { validate } from "../runtime/validate.ts";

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
  return validate(schema, yamlValue(text.replace(/\r+\n?/g, "\n"), name, "usage"), name);
}
