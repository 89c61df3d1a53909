import { randomUUID } from "node:crypto";
import type { Config } from "../config/schema.ts";
import { KbError } from "../errors.ts";
import { ModelError } from "../models/language/language-model.ts";
import type { Models } from "../models/models.ts";
import { type SearchDeps, search } from "../search/search.ts";
import { clean } from "../text/clean.ts";
import { draft } from "./draft.ts";
import type { Outcome } from "./outcome.ts";
import { earlierQuestions, MAX_QUESTION_CHARACTERS, type Question } from "./question.ts";
import { anyRelevant, quote } from "./quote/quote.ts";
import { type Answer, recordAnswer } from "./record.ts";
import { Trace } from "./trace.ts";

export interface AnswerDeps extends SearchDeps {
  config: Config;
  models: Omit<Models, "close">;
}

const PASSAGES = 8;

/** Answers a question and records how. Every way in comes through here. */
export async function answer(asked: Question, deps: AnswerDeps): Promise<Answer> {
  const question = { ...asked, text: clean(asked.text).trim() };
  if (!question.text) throw new KbError("usage", "The question is empty.");
  if (question.text.length > MAX_QUESTION_CHARACTERS) {
    throw new KbError("too-large", `A question can be ${MAX_QUESTION_CHARACTERS} characters at most. Shorten it.`);
  }
  const started = performance.now();
  const trace = new Trace();
  const outcome = await decide(question, trace, deps);
  const result = {
    id: question.id ?? randomUUID(),
    outcome,
    modelCalls: trace.calls.length,
    ms: Math.round(performance.now() - started),
  };
  await recordAnswer(deps.db, question, result, trace, deps.config.llm);
  return result;
}

async function decide(question: Question, trace: Trace, deps: AnswerDeps): Promise<Outcome> {
  const query = { ...question, earlier: earlierQuestions(question.history), limit: PASSAGES };
  const hits = await trace.step("search", () => search(query, deps));
  const llm = deps.models.llm && trace.watch(deps.models.llm);
  if (llm && anyRelevant(question.text, hits)) {
    try {
      return await trace.step("draft", () => draft(question, hits, llm));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      deps.notices.once("llm", `${error.message} Answers are quoted while that lasts.`);
    }
  }
  return trace.step("quote", () => quote(question, hits, deps));
}
