// What the providers' documentation says they reject. Each function gives the reasons, or none.

// biome-ignore lint/suspicious/noExplicitAny: a request's body is whatever the client sent
export type Json = any;

const MOST_LEVELS = 10;
const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "minLength", "maxLength"];
const RETIRED = /^(gpt-4|gpt-5(-mini|-nano)?$|o3|claude-3|claude-sonnet-4-5)/;

export const isRetired = (model: string) => RETIRED.test(model);

function* subschemas(schema: Json, level = 1): Generator<[Json, number]> {
  if (typeof schema !== "object" || schema === null) return;
  yield [schema, level];
  for (const child of Object.values(schema.properties ?? {})) yield* subschemas(child, level + 1);
  const alongside = [schema.items, schema.anyOf, schema.oneOf, schema.allOf, Object.values(schema.$defs ?? {})];
  for (const child of alongside.flat()) yield* subschemas(child, level);
}

function broken(rules: Record<string, unknown>) {
  return Object.keys(rules).filter((reason) => rules[reason]);
}

function schemaFaults(root: Json, rules: (schema: Json, level: number) => Record<string, unknown>) {
  if (root?.type !== "object") return ["the schema's root must be an object"];
  return [...subschemas(root)].flatMap(([schema, level]) =>
    broken({
      "objects need additionalProperties: false": schema.type === "object" && schema.additionalProperties !== false,
      "oneOf is not permitted": schema.oneOf,
      "prefixItems is not permitted": schema.prefixItems,
      ...rules(schema, level),
    }),
  );
}

export function chatFaults(body: Json, provider: string) {
  const format = body.response_format?.json_schema;
  if (!format && provider !== "openai") return [];
  const reasoning = provider === "openai";
  return [
    ...broken({
      "messages must not be empty": !body.messages?.length,
      "use max_completion_tokens, not max_tokens": reasoning && "max_tokens" in body,
      "temperature must be the default": reasoning && (body.temperature ?? 1) !== 1,
      "stop is not supported": reasoning && "stop" in body,
      "max_completion_tokens is not known": provider === "compatible" && "max_completion_tokens" in body,
      "provider is not a parameter": provider !== "compatible" && "provider" in body,
      "the schema's name must match ^[a-zA-Z0-9_-]{1,64}$": !/^[\w-]{1,64}$/.test(format?.name ?? ""),
      "the schema must be strict": format?.strict !== true,
    }),
    ...schemaFaults(format?.schema, (schema, level) => ({
      "every field must be required": Object.keys(schema.properties ?? {}).some(
        (key) => !schema.required?.includes(key),
      ),
      "the schema is nested too deeply": level > MOST_LEVELS,
    })),
  ];
}

export function messagesFaults(body: Json) {
  return [
    ...broken({
      "max_tokens is required": !Number.isInteger(body.max_tokens),
      "sampling parameters are not supported": ["temperature", "top_p", "top_k"].some((key) => key in body),
      "the last message must be the user's": body.messages?.at(-1)?.role !== "user",
      "a message must not be empty": body.messages?.some((message: Json) => message.content.length === 0),
      "tool_choice can't be forced": body.tool_choice && body.tool_choice.type !== "auto",
    }),
    ...schemaFaults(body.output_config?.format?.schema, (schema) => ({
      "bounds are not supported": BOUNDS.some((bound) => bound in schema) || schema.minItems > 1 || schema.maxItems,
      "recursion is not supported": schema.$ref === "#",
    })),
  ];
}

export function embeddingFaults({ input, encoding_format }: Json, provider: string) {
  return broken({
    "an input must not be empty": input.includes(""),
    "too many inputs": input.length > (provider === "gemini" ? 100 : 2048),
    "only floats are returned": encoding_format === "base64",
  });
}
