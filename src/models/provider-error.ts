import { ModelError } from "./language/language-model.ts";

/** Goes by the status alone: a provider's own message may repeat the key or the prompt, and this one is logged. */
export function explainProviderError(id: string, error: unknown): ModelError {
  const status = error instanceof Error && "status" in error ? Number(error.status) : Number.NaN;
  if (status === 401 || status === 403)
    return new ModelError("rejected", `${id} refused the API key (HTTP ${status}).`);
  if (status === 402) return new ModelError("rejected", `${id} has no credit left (HTTP 402).`);
  if (status === 404)
    return new ModelError("rejected", `${id} was not found (HTTP 404). Check the model's name and URL.`);
  if (status === 429) return new ModelError("unavailable", `${id} is over its rate or spending limit (HTTP 429).`);
  if (status >= 500) return new ModelError("unavailable", `${id} is having trouble (HTTP ${status}).`);
  // Gemini answers a wrong key with 400, and Anthropic an empty balance.
  if (status >= 400) {
    return new ModelError(
      "rejected",
      `${id} rejected the request (HTTP ${status}). Check the key, its credit and the model.`,
    );
  }
  return new ModelError("unavailable", `${id} can't be reached.`);
}
