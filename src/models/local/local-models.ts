import { join } from "node:path";
import { messageOf } from "../../errors.ts";
import { lazy } from "../../runtime/lazy.ts";
import type { Embedder } from "../embedders/embedder.ts";
import { ModelError } from "../language/language-model.ts";
import { type Hub, modelFolder } from "./download.ts";
import { DEFAULT_EMBEDDER, DEFAULT_RERANKER, isEnglishOnly, sourceOf } from "./model-files.ts";
import { processPool } from "./process-pool.ts";
import type { Reranker } from "./reranker.ts";

// Without a pause, every question on a machine with no network would wait for a download to fail.
const RETRY_DOWNLOAD_MS = 300_000;
// A longer question would leave the reranker no room for the passage. People put what they ask last.
const LONGEST_QUESTION = 500;

export interface LocalModels {
  embedder(name: string | undefined): Embedder;
  reranker(name: string | undefined): Reranker;
  close(): void;
}

type Call = <Result>(work: (folder: string) => Promise<Result>) => Promise<Result>;

export function localModels(hub: Hub, threads: number): LocalModels {
  const pool = processPool(threads, join(hub.cacheDir, "graphs"));

  function callerOf(name: string): Call {
    const folder = lazy(() => modelFolder(sourceOf(name), hub));
    let failed: { error: unknown; at: number } | undefined;
    return async (work) => {
      if (failed && Date.now() - failed.at < RETRY_DOWNLOAD_MS) throw failed.error;
      const path = await folder.get().catch((error) => {
        failed = { error, at: Date.now() };
        throw error;
      });
      try {
        return await work(path);
      } catch (error) {
        throw new ModelError("unavailable", `The model in ${path} can't be run (${messageOf(error)}).`);
      }
    };
  }

  return {
    embedder(name = DEFAULT_EMBEDDER) {
      const call = callerOf(name);
      return {
        id: `local/${name}`,
        englishOnly: isEnglishOnly(name),
        embed: (texts, priority) =>
          call((folder) => pool.share(texts, (models, some) => models.embed(folder, some, priority))),
        embedTokens: (texts) => call((folder) => pool.share(texts, (models, some) => models.embedTokens(folder, some))),
      };
    },
    reranker(name = DEFAULT_RERANKER) {
      const call = callerOf(name);
      return {
        id: `local/${name}`,
        englishOnly: isEnglishOnly(name),
        score: (question, texts) =>
          call((folder) =>
            pool.share(texts, (models, some) => models.score(folder, question.slice(-LONGEST_QUESTION), some)),
          ),
        knownWords: (words) => call((folder) => pool.first().knownWords(folder, words)),
      };
    },
    close: pool.close,
  };
}
