import type { Config } from "../config/schema.ts";
import type { LanguageModel } from "../models/language/language-model.ts";
import type { Models } from "../models/models.ts";
import type { Hit } from "../search/passage.ts";
import { type SearchDeps, search } from "../search/search.ts";
import type { TableStore } from "../tables/store/table-store.ts";
import { earlierQuestions, type Question } from "./question.ts";
import { Trace } from "./trace.ts";

export interface AnswerDeps extends SearchDeps {
  config: Config;
  models: Omit<Models, "close">;
  tables: TableStore;
}

/** What the steps of one answer share. */
export interface Work extends AnswerDeps {
  trace: Trace;
  /** The passages that best match a question. Asking twice searches once. */
  find(question: Question): Promise<Hit[]>;
}

export interface ModelWork extends Work {
  /** Its calls are noted in the trace. */
  llm: LanguageModel;
}

const PASSAGES = 8;

export function startWork({ history, document, web }: Question, deps: AnswerDeps): Work {
  const trace = new Trace();
  trace.note({ asked: { history, document, web } });
  const searches = new Map<string, Promise<Hit[]>>();
  return {
    ...deps,
    trace,
    find(question) {
      const query = { ...question, earlier: earlierQuestions(question.history), limit: PASSAGES };
      const key = JSON.stringify([query.text, query.earlier]);
      const hits = searches.get(key) ?? trace.step("search", () => search(query, deps));
      searches.set(key, hits);
      return hits;
    },
  };
}
