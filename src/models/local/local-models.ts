import { join } from "node:path";
import { messageOf } from "../../errors.ts";
import { type Child, startChild } from "../../runtime/child.ts";
import { lazy } from "../../runtime/lazy.ts";
import { entryPoint } from "../../runtime/package.ts";
import type { Embedder } from "../embedders/embedder.ts";
import { ModelError } from "../language/language-model.ts";
import { type Hub, modelFolder } from "./download.ts";
import { DEFAULT_EMBEDDER, DEFAULT_RERANKER, isEnglishOnly, sourceOf } from "./model-files.ts";
import type { ModelProcess } from "./model-process.ts";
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

type Call = <Result>(work: (models: ModelProcess, folder: string) => Promise<Result>) => Promise<Result>;

export function localModels(hub: Hub, threads: number): LocalModels {
  let child: Child<ModelProcess> | undefined;
  let closed = false;

  function running(): ModelProcess {
    // A download may end after the product has closed, and a new process would keep it from exiting.
    if (closed) throw new Error("Footnote is stopping");
    if (!child || child.remote.$closed) {
      child = startChild(entryPoint("src/models/local/model-process.ts"), {
        args: [String(threads), join(hub.cacheDir, "graphs")],
        explainExit: ({ signal }) => new Error(`its process ended${signal ? ` with ${signal}` : ""}`),
      });
    }
    return child.remote;
  }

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
        return await work(running(), path);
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
        embed: (texts, priority) => call((models, folder) => models.embed(folder, texts, priority)),
        embedTokens: (texts) => call((models, folder) => models.embedTokens(folder, texts)),
      };
    },
    reranker(name = DEFAULT_RERANKER) {
      const call = callerOf(name);
      return {
        id: `local/${name}`,
        englishOnly: isEnglishOnly(name),
        score: (question, texts) =>
          call((models, folder) => models.score(folder, question.slice(-LONGEST_QUESTION), texts)),
        knownWords: (words) => call((models, folder) => models.knownWords(folder, words)),
      };
    },
    close() {
      closed = true;
      child?.stop();
    },
  };
}
