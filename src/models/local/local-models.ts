import { messageOf } from "../../errors.ts";
import { type Child, startChild } from "../../runtime/child.ts";
import { lazy } from "../../runtime/lazy.ts";
import { entryPoint } from "../../runtime/package.ts";
import type { Embedder } from "../embedders/embedder.ts";
import { ModelError } from "../language/language-model.ts";
import { type Hub, type ModelSource, modelFolder } from "./download.ts";
import type { ModelProcess } from "./model-process.ts";

const DEFAULT_EMBEDDER: ModelSource = {
  name: "Xenova/all-MiniLM-L6-v2",
  files: {
    "tokenizer_config.json": "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
    "tokenizer.json": "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0",
    "onnx/model_quantized.onnx": "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
  },
};
// Without a pause, every question on a machine with no network would wait for a download to fail.
const RETRY_DOWNLOAD_MS = 300_000;

export interface LocalModels {
  embedder(name: string | undefined): Embedder;
  close(): void;
}

export function localModels(hub: Hub, threads: number): LocalModels {
  let child: Child<ModelProcess> | undefined;

  function running(): ModelProcess {
    if (!child || child.remote.$closed) {
      child = startChild(entryPoint("src/models/local/model-process.ts"), {
        args: [String(threads)],
        explainExit: ({ signal }) => new Error(`its process ended${signal ? ` with ${signal}` : ""}`),
      });
    }
    return child.remote;
  }

  function folderOf(source: ModelSource): () => Promise<string> {
    const folder = lazy(() => modelFolder(source, hub));
    let failed: { error: unknown; at: number } | undefined;
    return async () => {
      if (failed && Date.now() - failed.at < RETRY_DOWNLOAD_MS) throw failed.error;
      return folder.get().catch((error) => {
        failed = { error, at: Date.now() };
        throw error;
      });
    };
  }

  return {
    embedder(name = DEFAULT_EMBEDDER.name) {
      const unpinned = Object.fromEntries(Object.keys(DEFAULT_EMBEDDER.files).map((file) => [file, undefined]));
      const folder = folderOf(name === DEFAULT_EMBEDDER.name ? DEFAULT_EMBEDDER : { name, files: unpinned });
      return {
        id: `local/${name}`,
        async embed(texts, priority) {
          const path = await folder();
          return running()
            .embed(path, texts, priority)
            .catch((error) => {
              throw new ModelError("unavailable", `${name} can't be run (${messageOf(error)}).`);
            });
        },
      };
    },
    close: () => child?.stop(),
  };
}
