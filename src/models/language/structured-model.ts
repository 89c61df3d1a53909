import { z } from "zod";
import { lazy } from "../../runtime/lazy.ts";
import { clean } from "../../text/clean.ts";
import { explainProviderError } from "../provider-error.ts";
import { type Completer, type Completion, type LanguageModel, ModelError } from "./language-model.ts";

// A provider's token limit covers a reasoning model's thinking as well as its reply.
const THINKING_TOKENS = 6_000;
// Anthropic refuses these, and zod puts some on every integer. The reply is checked against them all the same.
const BOUNDS = [
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
  ...["minLength", "maxLength", "minItems", "maxItems"],
];

export function structuredModel(id: string, connect: () => Promise<Completer>, timeoutSeconds: number): LanguageModel {
  const completer = lazy(connect);
  return {
    id,
    async generate({ schema, maxTokens, ...request }) {
      const complete = await completer.get();
      const jsonSchema = { title: request.name, ...toJsonSchema(schema) };
      const completion = await withDeadline(id, timeoutSeconds, (signal) =>
        complete({ ...request, jsonSchema, maxTokens: maxTokens + THINKING_TOKENS, signal }),
      );
      return { value: parseCompletion(id, completion, schema), usage: completion.usage, logprobs: completion.logprobs };
    },
  };
}

/** One deadline covers the SDK's retries, and the pauses between them, which don't all heed a signal. */
async function withDeadline(
  id: string,
  seconds: number,
  call: (signal: AbortSignal) => Promise<Completion>,
): Promise<Completion> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(reject, seconds * 1000, new ModelError("unavailable", `${id} did not reply in ${seconds} s.`));
  });
  try {
    return await Promise.race([call(controller.signal), deadline]);
  } catch (error) {
    throw error instanceof ModelError ? error : explainProviderError(id, error);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

function toJsonSchema(schema: z.ZodType): Record<string, unknown> {
  const { $schema: _dialect, ...jsonSchema } = z.toJSONSchema(schema, {
    override({ jsonSchema }) {
      for (const bound of BOUNDS) delete jsonSchema[bound];
      // zod writes a discriminated union as `oneOf`, which no provider takes.
      if (jsonSchema.oneOf) jsonSchema.anyOf = jsonSchema.oneOf;
      delete jsonSchema.oneOf;
    },
  });
  return jsonSchema;
}

function parseCompletion<Value>(id: string, { text, ending, usage }: Completion, schema: z.ZodType<Value>): Value {
  if (ending === "refused") throw new ModelError("refused", `${id} declined the request.`, usage);
  if (ending === "truncated") throw new ModelError("truncated", `The reply of ${id} was cut off.`, usage);
  // Servers that don't enforce the schema let a model think aloud first, or fence its JSON.
  const reply = text.trimStart().startsWith("{") ? text : (text.split("</think>").at(-1) ?? "");
  const json = reply.slice(reply.indexOf("{"), reply.lastIndexOf("}") + 1);
  try {
    return schema.parse(JSON.parse(json, (_key, value) => (typeof value === "string" ? clean(value) : value)));
  } catch {
    throw new ModelError("malformed", `The reply of ${id} was not in the form asked for.`, usage);
  }
}
