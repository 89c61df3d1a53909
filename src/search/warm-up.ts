import { type SearchDeps, withModel } from "./with-model.ts";

/** Downloads and loads the local models, so that the first question doesn't wait for that. */
export async function warmUp(deps: SearchDeps): Promise<void> {
  if (deps.models.embedder?.id.startsWith("local/"))
    await withModel("embedder", deps, (embedder) => embedder.embed(["ready"], "background"));
  await withModel("reranker", deps, (reranker) => reranker.score("ready", ["ready"]));
}
