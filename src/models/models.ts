import { availableParallelism } from "node:os";
import type { Config } from "../config/schema.ts";
import type { Notices } from "../runtime/notices.ts";
import type { Embedder } from "./embedders/embedder.ts";
import { openAiEmbedder } from "./embedders/openai.ts";
import type { LanguageModel } from "./language/language-model.ts";
import { createLanguageModel } from "./language/providers.ts";
import { type LocalModels, localModels } from "./local/local-models.ts";
import type { Reranker } from "./local/reranker.ts";

/** Each is optional: the product works with none of them. Nothing is loaded or downloaded before its first use. */
export interface Models {
  llm: LanguageModel | undefined;
  embedder: Embedder | undefined;
  reranker: Reranker | undefined;
  close(): void;
}

const MOST_THREADS = 4;

export function createModels(config: Config, notices: Notices): Models {
  const { hubUrl = "https://huggingface.co", threads } = config.localModels;
  const local = localModels(
    { url: hubUrl, cacheDir: config.store.cacheDir, notices },
    threads || Math.min(MOST_THREADS, availableParallelism()),
  );
  return {
    llm: createLanguageModel(config),
    embedder: createEmbedder(config, local),
    reranker: config.reranker.provider === "local" ? local.reranker(config.reranker.model) : undefined,
    close: local.close,
  };
}

function createEmbedder({ embeddings, llm, secrets }: Config, local: LocalModels): Embedder | undefined {
  const { provider, model, baseUrl } = embeddings;
  switch (provider) {
    case "none":
      return undefined;
    case "local":
      return local.embedder(model);
    case "openai":
      return openAiEmbedder(provider, {
        model: model ?? "text-embedding-3-small",
        apiKey: secrets.embeddings ?? secrets.openai,
        baseUrl: baseUrl ?? (llm.provider === "openai" ? llm.baseUrl : undefined),
      });
    case "compatible":
      return openAiEmbedder(provider, {
        model: model ?? "",
        // The language model's key goes only to the language model's server.
        apiKey: secrets.embeddings ?? (baseUrl ? undefined : secrets.compatible),
        baseUrl: baseUrl ?? llm.baseUrl,
      });
  }
}
