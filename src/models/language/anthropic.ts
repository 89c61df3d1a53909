import Anthropic from "@anthropic-ai/sdk";
import { type Completer, type Completion, NO_USAGE, type ProviderSettings } from "./language-model.ts";

const ENDINGS: Partial<Record<Anthropic.StopReason, Completion["ending"]>> = {
  max_tokens: "truncated",
  model_context_window_exceeded: "truncated",
  refusal: "refused",
};
// With a timeout of its own, the SDK doesn't demand streaming for a long reply. The caller's signal comes first.
const SDK_TIMEOUT_MS = 600_000;

export function anthropicCompleter({ model, apiKey, baseUrl }: ProviderSettings): Completer {
  // Left to itself, the SDK would send an ANTHROPIC_AUTH_TOKEN that it finds in the environment.
  const client = new Anthropic({ apiKey, authToken: null, baseURL: baseUrl, timeout: SDK_TIMEOUT_MS });

  return async ({ system, prompt, jsonSchema, maxTokens, signal }) => {
    const { content, stop_reason, usage } = await client.messages.create(
      {
        model,
        system,
        messages: [{ role: "user", content: prompt }],
        max_tokens: maxTokens,
        output_config: { format: { type: "json_schema", schema: jsonSchema } },
      },
      { signal },
    );
    // A gateway in front of the API may report its own failure with a 200.
    if (!content) return { text: "", ending: "complete", usage: NO_USAGE };
    return {
      // Thinking blocks may come first.
      text: content.map((block) => (block.type === "text" ? block.text : "")).join(""),
      ending: (stop_reason && ENDINGS[stop_reason]) ?? "complete",
      usage: {
        inputTokens:
          usage.input_tokens + (usage.cache_creation_input_tokens ?? 0) + (usage.cache_read_input_tokens ?? 0),
        outputTokens: usage.output_tokens,
      },
    };
  };
}
