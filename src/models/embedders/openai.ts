import { batches } from "../../runtime/batches.ts";
import { lazy } from "../../runtime/lazy.ts";
import { truncate } from "../../text/clean.ts";
import { ModelError, type ProviderSettings } from "../language/language-model.ts";
import { explainProviderError } from "../provider-error.ts";
import { type Embedder, normalize } from "./embedder.ts";

// Gemini's limit, the lowest known. At the length below it also keeps within OpenAI's 300,000 tokens a request.
const INPUTS_A_REQUEST = 100;
const LONGEST_INPUT = 1_500;
const TIMEOUT_MS = { question: 10_000, background: 120_000 };

/** OpenAI's embeddings, or those of a server that speaks its API. */
export function openAiEmbedder(provider: string, { model, apiKey, baseUrl }: ProviderSettings): Embedder {
  const id = `${provider}/${model}`;
  const client = lazy(async () => (await import("../language/openai.ts")).openAiClient(apiKey, baseUrl));

  return {
    id,
    async embed(texts, priority) {
      const vectors: Float32Array[] = [];
      for (const batch of batches(texts, INPUTS_A_REQUEST)) {
        const input = batch.map((text) => truncate(text, LONGEST_INPUT) || " ");
        // The SDK asks for base64 by default, and decodes whatever comes back as if it were.
        const { data } = await (await client.get()).embeddings
          .create({ model, input, encoding_format: "float" }, { signal: AbortSignal.timeout(TIMEOUT_MS[priority]) })
          .catch((error) => {
            throw explainProviderError(id, error);
          });
        if (data?.length !== input.length) throw new ModelError("malformed", `${id} did not embed every text.`);
        const ordered = data.toSorted((a, b) => a.index - b.index);
        vectors.push(...ordered.map(({ embedding }) => normalize(Float32Array.from(embedding))));
      }
      return vectors;
    },
  };
}
