import type { Config } from "../config/schema.ts";
import type { Prices } from "../models/language/cost.ts";
import type { LanguageModel } from "../models/language/language-model.ts";
import type { Models } from "../models/models.ts";
import type { Logger } from "../runtime/log.ts";
import type { Hit } from "../search/passage.ts";
import { type SearchDeps, search } from "../search/search.ts";
import type { TableStore } from "../tables/store/table-store.ts";
import { BUILT_IN, type PromptSet } from "./prompts/prompt-set.ts";
import { earlierQuestions, type Question } from "./question.ts";
import { type StepListener, Trace } from "./trace.ts";

export interface AnswerDeps extends SearchDeps {
  config: Config;
  log: Logger;
  models: Omit<Models, "close">;
  tables: TableStore;
  /** Puts a variant's language model under the budget that `models.llm` is under. Past that budget it gives none. */
  ration?: (model: LanguageModel, prices: Prices) => LanguageModel | undefined;
}

/** What differs between ways of answering, besides the models. */
export interface Tuning {
  prompts: PromptSet;
  /** How many a search gives. */
  passages: number;
  vectors: boolean;
  /** Whether an approved answer may be served. A regression case would otherwise be answered by itself. */
  approved: boolean;
}

/** What the steps of one answer share. */
export interface Work extends AnswerDeps {
  tuning: Tuning;
  trace: Trace;
  /** The passages that best match a question. Asking twice searches once. */
  find(question: Question): Promise<Hit[]>;
}

export interface ModelWork extends Work {
  /** Its calls are noted in the trace. */
  llm: LanguageModel;
}

export const DEFAULT_TUNING: Tuning = { prompts: BUILT_IN, passages: 8, vectors: true, approved: true };

export function startWork(
  { history, document, web }: Question,
  deps: AnswerDeps & { tuning?: Tuning },
  onStep?: StepListener,
): Work {
  const { tuning = DEFAULT_TUNING, models } = deps;
  // Verification keeps the embedder: no variant changes how claims are checked.
  const searchDeps = { ...deps, models: { ...models, embedder: tuning.vectors ? models.embedder : undefined } };
  const trace = new Trace(onStep);
  trace.note({ asked: { history, document, web } });
  const searches = new Map<string, Promise<Hit[]>>();
  return {
    ...deps,
    tuning,
    trace,
    find(question) {
      const query = { ...question, earlier: earlierQuestions(question.history), limit: tuning.passages };
      const key = JSON.stringify([query.text, query.earlier]);
      const hits = searches.get(key) ?? trace.step("search", () => search(query, searchDeps));
      searches.set(key, hits);
      return hits;
    },
  };
}
