import OpenAI from "openai";
import type { Completer, ProviderSettings } from "./language-model.ts";

/** OpenAI itself, or a server that speaks its Chat Completions API. */
export function openAiCompleter(
  { model, apiKey, baseUrl }: ProviderSettings,
  dialect: "openai" | "compatible",
): Completer {
  const client = openAiClient(apiKey, baseUrl);
  // Without this, OpenRouter may pick a provider that ignores the schema.
  const routing =
    new URL(client.baseURL).hostname === "openrouter.ai" ? { provider: { require_parameters: true } } : {};

  return async ({ name, system, prompt, jsonSchema, maxTokens, signal }) => {
    const { choices, usage } = await client.chat.completions.create(
      {
        model,
        messages: [
          { role: "system", content: system },
          { role: "user", content: prompt },
        ],
        response_format: { type: "json_schema", json_schema: { name, strict: true, schema: jsonSchema } },
        // OpenAI's reasoning models reject `max_tokens`, and Ollama knows nothing else.
        ...(dialect === "openai" ? { max_completion_tokens: maxTokens } : { max_tokens: maxTokens }),
        ...routing,
      },
      { signal },
    );
    const choice = choices?.[0];
    const refused = choice?.message?.refusal || choice?.finish_reason === "content_filter";
    return {
      text: choice?.message?.content ?? "",
      ending: refused ? "refused" : choice?.finish_reason === "length" ? "truncated" : "complete",
      usage: { inputTokens: usage?.prompt_tokens ?? 0, outputTokens: usage?.completion_tokens ?? 0 },
    };
  };
}

export function openAiClient(apiKey: string | undefined, baseUrl: string | undefined): OpenAI {
  // The SDK insists on a key, and would otherwise send OPENAI_API_KEY to a server that it wasn't meant for.
  return new OpenAI({ apiKey: apiKey ?? "none", baseURL: baseUrl });
}
