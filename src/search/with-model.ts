import { ModelError } from "../models/language/language-model.ts";
import type { Models } from "../models/models.ts";
import type { Notices } from "../runtime/notices.ts";
import type { Database } from "../store/database.ts";

export interface SearchDeps {
  db: Database;
  models: Omit<Models, "llm" | "close">;
  notices: Notices;
}

const MEANWHILE = {
  embedder: "Search is by keyword until it can be had.",
  reranker: "Until it can be had, passages are ranked and quoted less well.",
};

/** The result of `work` with one of the search models. If there is none, or it fails, search goes on without. */
export async function withModel<Name extends keyof typeof MEANWHILE, Result>(
  name: Name,
  { models, notices }: SearchDeps,
  work: (model: NonNullable<Models[Name]>) => Promise<Result>,
): Promise<Result | undefined> {
  const model = models[name] as Models[Name];
  try {
    return model && (await work(model));
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notices.once(name, `${error.message} ${MEANWHILE[name]}`);
    return undefined;
  }
}
