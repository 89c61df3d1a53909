import { type SearchDeps, withModel } from "./with-model.ts";

// Texts are shared out among the models' processes, and each loads a model when it first gets one.
const TEXTS = Array<string>(8).fill("ready");

/** Downloads and loads the local models, so that the first question doesn't wait for that. */
export async function warmUp(deps: SearchDeps): Promise<void> {
  if (deps.models.embedder?.id.startsWith("local/"))
    await withModel("embedder", deps, (embedder) => embedder.embed(TEXTS, "background"));
  await withModel("reranker", deps, (reranker) => reranker.score("ready", TEXTS));
}
