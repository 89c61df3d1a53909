import { randomUUID } from "node:crypto";
import { toFailure } from "../errors.ts";
import { costOf, totalUsage } from "../models/language/cost.ts";
import { ModelError } from "../models/language/language-model.ts";
import { withLogId } from "../runtime/log.ts";
import { verify } from "../verify/verify.ts";
import { admit } from "./admit.ts";
import { answerApproved } from "./approved/approved.ts";
import { refuse } from "./citations.ts";
import { conclude } from "./conclude.ts";
import { draft, isComplete } from "./draft.ts";
import { gather } from "./gather.ts";
import { logAnswer } from "./log-answer.ts";
import { type Outcome, withNotes } from "./outcome.ts";
import { answerOverview } from "./overview.ts";
import type { Question } from "./question.ts";
import { type Answer, recordAnswer } from "./record.ts";
import type { StepListener, Trace } from "./trace.ts";
import { understand } from "./understand.ts";
import { assign } from "./variants/assign.ts";
import { type SetUp, setUp, setUpArm } from "./variants/set-up.ts";
import type { Variant } from "./variants/variant.ts";
import { withoutModel } from "./without-model.ts";
import { wordingFor } from "./wording.ts";
import { type AnswerDeps, type ModelWork, startWork, type Tuning, type Work } from "./work.ts";

export type { AnswerDeps };

export interface AnswerOptions {
  /** Answers in this way, and outside any experiment. Without it, the asker may be given an experiment's variant. */
  variant?: Variant | undefined;
  onStep?: StepListener | undefined;
}

/** Answers a question and records how. Every way in comes through here. */
export function answer(asked: Question, deps: AnswerDeps, options: AnswerOptions = {}): Promise<Answer> {
  const id = asked.id ?? randomUUID();
  return withLogId(id, () =>
    answerAndRecord({ ...asked, id }, deps, options).catch((err) => {
      const level = ["usage", "not-found"].includes(toFailure(err).code) ? "info" : "warn";
      deps.log[level]({ surface: asked.origin.surface, err }, "not answered");
      throw err;
    }),
  );
}

async function answerAndRecord(asked: Question, deps: AnswerDeps, options: AnswerOptions): Promise<Answer> {
  const started = performance.now();
  const question = await admit(asked, deps);
  const assignment = options.variant ? undefined : await assign(deps.db, question.origin);
  const { parts, fault } = assignment
    ? await setUpArm(deps, assignment.arm)
    : { parts: await setUp(deps, options.variant) };
  const work = startWork(question, parts, options.onStep);
  if (fault) work.trace.note({ variantFailure: fault });
  const result = await attempt(question, work, started);
  await recordAnswer(deps.db, question, result, work.trace, assignment);
  logAnswer(deps.log, question, result, work.trace);
  return result;
}

/** For evaluations: the same path with a variant that is set up already, but with no record and in no experiment. */
export async function answerOnTrial(
  asked: Question,
  parts: SetUp,
  { approved }: Pick<Tuning, "approved">,
): Promise<{ answer: Answer; trace: Trace }> {
  const started = performance.now();
  const question = await admit(asked, parts);
  const work = startWork(question, { ...parts, tuning: { ...parts.tuning, approved } });
  return { answer: await attempt(question, work, started), trace: work.trace };
}

async function attempt(question: Question, work: Work, started: number): Promise<Answer> {
  const outcome = await decide(question, work);
  const { calls, findings } = work.trace;
  const usage = totalUsage(calls);
  return {
    id: question.id ?? randomUUID(),
    outcome,
    understood: findings.understood?.question,
    model: calls[0]?.model,
    promptVersion: work.tuning.prompts.version,
    modelCalls: calls.length,
    usage,
    cost: costOf(usage, work.config.llm),
    ms: Math.round(performance.now() - started),
  };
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
