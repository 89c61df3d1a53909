import type { Config } from "../config/schema.ts";
import { type Queryable, sql } from "../store/database.ts";
import { type Outcome, statusOf } from "./outcome.ts";
import { PROMPT_VERSION } from "./prompt-version.ts";
import type { Question } from "./question.ts";
import type { Trace } from "./trace.ts";

export interface Answer {
  id: string;
  outcome: Outcome;
  /** The question as it was understood, when that differs from how it was put. */
  understood?: string | undefined;
  modelCalls: number;
  ms: number;
}

export async function recordAnswer(
  db: Queryable,
  question: Question,
  answer: Answer,
  trace: Trace,
  llm: Config["llm"],
): Promise<void> {
  const { origin, audience, text } = question;
  const model = trace.calls[0]?.model;
  const inputTokens = trace.calls.reduce((sum, call) => sum + call.inputTokens, 0);
  const outputTokens = trace.calls.reduce((sum, call) => sum + call.outputTokens, 0);
  const cost =
    llm.inputPrice && llm.outputPrice && (inputTokens * llm.inputPrice + outputTokens * llm.outputPrice) / 1e6;
  await db.query(sql`
    insert into footnote.answers (id, surface, channel, asker, audience, question, status, outcome, trace, model,
      prompt_version, model_calls, input_tokens, output_tokens, cost, ms)
    values (${answer.id}, ${origin.surface}, ${origin.channel}, ${origin.asker}, ${JSON.stringify(audience)}, ${text},
      ${statusOf(answer.outcome)}, ${JSON.stringify(answer.outcome)}, ${JSON.stringify(trace)}, ${model},
      ${model && PROMPT_VERSION}, ${answer.modelCalls}, ${inputTokens}, ${outputTokens}, ${cost}, ${answer.ms})
    on conflict (id) do update set
      audience = excluded.audience, question = excluded.question, status = excluded.status, outcome = excluded.outcome,
      trace = excluded.trace, model = excluded.model, prompt_version = excluded.prompt_version, ms = excluded.ms,
      -- What the earlier attempt spent was spent all the same.
      model_calls = answers.model_calls + excluded.model_calls,
      input_tokens = answers.input_tokens + excluded.input_tokens,
      output_tokens = answers.output_tokens + excluded.output_tokens,
      cost = answers.cost + excluded.cost`);
}
