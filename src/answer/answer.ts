import { randomUUID } from "node:crypto";
import { ModelError } from "../models/language/language-model.ts";
import { verify } from "../verify/verify.ts";
import { admit } from "./admit.ts";
import { answerApproved } from "./approved/approved.ts";
import { refuse } from "./citations.ts";
import { conclude } from "./conclude.ts";
import { draft, isComplete } from "./draft.ts";
import { gather } from "./gather.ts";
import { type Outcome, withNotes } from "./outcome.ts";
import { answerOverview } from "./overview.ts";
import type { Question } from "./question.ts";
import { type Answer, recordAnswer } from "./record.ts";
import { understand } from "./understand.ts";
import { withoutModel } from "./without-model.ts";
import { wordingFor } from "./wording.ts";
import { type AnswerDeps, type ModelWork, startWork, type Work } from "./work.ts";

export type { AnswerDeps };

/** Answers a question and records how. Every way in comes through here. */
export async function answer(asked: Question, deps: AnswerDeps): Promise<Answer> {
  const started = performance.now();
  const question = await admit(asked, deps);
  const work = startWork(question, deps);
  const outcome = await decide(question, work);
  const result = {
    id: question.id ?? randomUUID(),
    outcome,
    understood: work.trace.findings.understood?.question,
    modelCalls: work.trace.calls.length,
    ms: Math.round(performance.now() - started),
  };
  await recordAnswer(deps.db, question, result, work.trace, deps.config.llm);
  return result;
}

async function decide(question: Question, work: Work): Promise<Outcome> {
  const { trace, models, notices } = work;
  const approved = await answerApproved(question, work);
  if (approved) return approved;
  const overview = await answerOverview(question, work);
  if (overview) {
    trace.note({ route: "overview" });
    return overview;
  }
  if (!models.llm) return withoutModel(question, work);
  try {
    return await withModel(question, { ...work, llm: trace.watch(models.llm) });
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notices.once("llm", `${error.message} Answers are quoted while that lasts.`);
    trace.note({ modelFailure: error.message, understood: undefined });
    return withNotes(await withoutModel(question, work), wordingFor(question).modelFailed);
  }
}

async function withModel(question: Question, work: ModelWork): Promise<Outcome> {
  const plan = await understand(question, work);
  if (plan.kind === "clarify") return plan;
  const rewritten = plan.question.text !== question.text;
  const approved = rewritten && (await answerApproved({ ...plan.question, history: [] }, work));
  if (approved) return approved;

  let evidence = await gather(plan, work);
  if (evidence.sources.length === 0) return refuse("no-sources", evidence.near, wordingFor(question));

  let drafted = await draft(plan, evidence, work);
  const wider = isComplete(drafted) ? undefined : await evidence.widen?.(drafted.missing);
  if (wider) [evidence, drafted] = [wider, await draft(plan, wider, work)];

  const context = { ...work, question: plan.question.text, embedder: work.models.embedder };
  const verification = await work.trace.step("verify", () => verify(drafted.claims, evidence.sources, context));
  return conclude({ question: plan.question, evidence, drafted, verification }, work);
}
