import { answer } from "../../answer/answer.ts";
import type { Question } from "../../answer/question.ts";
import type { Answer } from "../../answer/record.ts";
import { OVER_BUDGET, withinBudget } from "../budget.ts";
import type { Context } from "../context.ts";

/** Answers for someone in a chat. Past the team's budget it does without the language model, and a note says so. */
export async function ask(
  { app, platform, eventId, person, place, settings }: Context,
  question: Pick<Question, "text" | "history" | "audience">,
): Promise<{ answer: Answer; notes: string[] }> {
  const deps = await withinBudget(app);
  const origin = { surface: platform.name, channel: place, asker: person };
  const result = await answer({ ...question, id: eventId, origin, web: settings.web }, deps);
  return { answer: result, notes: app.models.llm && !deps.models.llm ? [OVER_BUDGET] : [] };
}
