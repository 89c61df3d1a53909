import type { Usage } from "../models/language/language-model.ts";
import { type Queryable, sql } from "../store/database.ts";
import { type Outcome, statusOf } from "./outcome.ts";
import type { Question } from "./question.ts";
import type { Trace } from "./trace.ts";
import type { Assignment } from "./variants/assign.ts";

export interface Answer {
  id: string;
  outcome: Outcome;
  /** The question as it was understood, when that differs from how it was put. */
  understood?: string | undefined;
  /** Absent when none was called. */
  model: string | undefined;
  /** Of the prompts in force, whether or not a model was called. */
  promptVersion: string;
  modelCalls: number;
  usage: Usage;
  /** Absent when the model's prices are not known. */
  cost: number | undefined;
  ms: number;
}

export async function recordAnswer(
  db: Queryable,
  question: Question,
  answer: Answer,
  trace: Trace,
  assignment: Assignment | undefined,
): Promise<void> {
  const { origin, audience, text } = question;
  const { id, outcome, model, promptVersion, modelCalls, usage, cost, ms } = answer;
  await db.query(sql`
    insert into footnote.answers (id, surface, channel, asker, audience, question, status, outcome, trace, model,
      prompt_version, model_calls, input_tokens, output_tokens, cost, ms, experiment_id, variant)
    values (${id}, ${origin.surface}, ${origin.channel}, ${origin.asker}, ${JSON.stringify(audience)}, ${text},
      ${statusOf(outcome)}, ${JSON.stringify(outcome)}, ${JSON.stringify(trace)}, ${model}, ${promptVersion},
      ${modelCalls}, ${usage.inputTokens}, ${usage.outputTokens}, ${cost}, ${ms}, ${assignment?.experimentId},
      ${assignment?.arm.name})
    on conflict (id) do update set
      audience = excluded.audience, question = excluded.question, status = excluded.status, outcome = excluded.outcome,
      trace = excluded.trace, model = excluded.model, prompt_version = excluded.prompt_version, ms = excluded.ms,
      experiment_id = excluded.experiment_id, variant = excluded.variant,
      -- What the earlier attempt spent was spent all the same.
      model_calls = answers.model_calls + excluded.model_calls,
      input_tokens = answers.input_tokens + excluded.input_tokens,
      output_tokens = answers.output_tokens + excluded.output_tokens,
      cost = answers.cost + excluded.cost`);
}
