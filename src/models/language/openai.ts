import OpenAI from "openai";
import type { Completer, Completion, CompletionRequest, ProviderSettings } from "./language-model.ts";

type Options = Partial<OpenAI.ChatCompletionCreateParamsNonStreaming>;

/** The statuses with which servers turn down a parameter. OpenRouter's 404 says that no provider takes it. */
const UNSUPPORTED = [400, 403, 404, 422];

export function openAiCompleter({ model, apiKey, baseUrl }: ProviderSettings): Completer {
  const client = openAiClient(apiKey, baseUrl);
  // OpenAI's reasoning models reject `max_tokens`.
  return withLogprobs((request) =>
    complete(client, model, request, { ...format(request), max_completion_tokens: request.maxTokens }),
  );
}

/** A server that speaks OpenAI's Chat Completions, more or less. */
export function compatibleCompleter({ model, apiKey, baseUrl }: ProviderSettings): Completer {
  const client = openAiClient(apiKey, baseUrl);
  // Without this, OpenRouter may pick a provider that ignores the schema.
  const routing = new URL(client.baseURL).hostname === "openrouter.ai" && { provider: { require_parameters: true } };

  return withLogprobs(async (request) => {
    // Ollama and others hold the model to the schema without showing it.
    const system = `${request.system}\n\nReply with only a JSON object of this schema:\n${JSON.stringify(request.jsonSchema)}`;
    const shown = { ...request, system };
    try {
      // Ollama knows only the older name for the limit.
      return await complete(client, model, shown, { ...format(request), max_tokens: request.maxTokens, ...routing });
    } catch (error) {
      const isBadRequest = error instanceof OpenAI.BadRequestError || error instanceof OpenAI.UnprocessableEntityError;
      // Log-probabilities are given up before the schema is.
      if (!isBadRequest || request.logprobs) throw error;
      // Some servers take no schema, and some no limit that their context can't hold.
      return complete(client, model, shown, {});
    }
  });
}

/** Reasoning models and many servers turn down a request for log-probabilities. One that has is not asked again. */
function withLogprobs(completer: Completer): Completer {
  let isOffered = true;
  return async (request) => {
    const plain = { ...request, logprobs: false };
    if (!request.logprobs || !isOffered) return completer(plain);
    try {
      return await completer(request);
    } catch (error) {
      if (!(error instanceof OpenAI.APIError && UNSUPPORTED.includes(error.status))) throw error;
      const completion = await completer(plain);
      isOffered = false;
      return completion;
    }
  };
}

function format({ name, jsonSchema }: CompletionRequest): Options {
  return { response_format: { type: "json_schema", json_schema: { name, strict: true, schema: jsonSchema } } };
}

async function complete(
  client: OpenAI,
  model: string,
  { system, prompt, logprobs, signal }: CompletionRequest,
  options: Options,
): Promise<Completion> {
  const messages: OpenAI.ChatCompletionMessageParam[] = [
    { role: "system", content: system },
    { role: "user", content: prompt },
  ];
  const { choices, usage } = await client.chat.completions.create(
    { ...options, ...(logprobs && { logprobs }), model, messages },
    { signal },
  );
  const choice = choices?.[0];
  const refused = choice?.message?.refusal || choice?.finish_reason === "content_filter";
  return {
    text: choice?.message?.content ?? "",
    ending: refused ? "refused" : choice?.finish_reason === "length" ? "truncated" : "complete",
    usage: { inputTokens: usage?.prompt_tokens ?? 0, outputTokens: usage?.completion_tokens ?? 0 },
    logprobs: choice?.logprobs?.content?.map(({ token, logprob }) => ({ token, logprob })),
  };
}

export function openAiClient(apiKey: string | undefined, baseUrl: string | undefined): OpenAI {
  if (apiKey !== undefined) return new OpenAI({ apiKey, baseURL: baseUrl });
  // The SDK insists on a key, and would send OPENAI_API_KEY and OPENAI_CUSTOM_HEADERS to a server that they aren't for.
  const headers = { accept: "application/json", "content-type": "application/json", authorization: "Bearer none" };
  return new OpenAI({ apiKey: "none", baseURL: baseUrl, fetch: (url, init) => fetch(url, { ...init, headers }) });
}
