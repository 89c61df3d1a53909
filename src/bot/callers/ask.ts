import type { Caller } from "../../access/caller.ts";
import { answer } from "../../answer/answer.ts";
import { withNotes } from "../../answer/outcome.ts";
import type { Question } from "../../answer/question.ts";
import type { Answer } from "../../answer/record.ts";
import type { App } from "../../app.ts";
import { OVER_BUDGET, withinBudget } from "../budget.ts";

/** Answers for a caller. Past the team's budget it does without the language model, and a note says so. */
export async function askAs(
  app: App,
  { id, audience }: Caller,
  question: Omit<Question, "audience" | "origin">,
  surface: string,
  options?: Parameters<typeof answer>[2],
): Promise<Answer> {
  const deps = await withinBudget(app);
  const result = await answer({ ...question, audience, origin: { surface, asker: id } }, deps, options);
  if (!app.models.llm || deps.models.llm || result.outcome.kind === "clarify") return result;
  return { ...result, outcome: withNotes(result.outcome, OVER_BUDGET) };
}
