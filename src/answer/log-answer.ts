import type { Logger } from "../runtime/log.ts";
import { statusOf } from "./outcome.ts";
import type { Question } from "./question.ts";
import type { Answer } from "./record.ts";
import type { Trace } from "./trace.ts";

/** How a question fared, in names and figures. Its words, and the answer's, are in the record with the same id. */
export function logAnswer(log: Logger, { origin }: Question, answer: Answer, trace: Trace): void {
  const { outcome, ms, model, modelCalls } = answer;
  const { route, modelFailure } = trace.findings;
  if (modelFailure) log.warn({ reason: modelFailure }, "model failed; quoting instead");
  const status = statusOf(outcome);
  log.info({ surface: origin.surface, status, route, ms, timings: trace.timings, model, modelCalls }, "answered");
}
