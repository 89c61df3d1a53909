import { z } from "zod";
import { answerFilterSchema, listAnswers, STATUSES } from "../../src/quality/answers/list.ts";
import { readAnswer } from "../../src/quality/answers/read.ts";
import { VERDICTS } from "../../src/quality/review/verdicts.ts";
import { operation, paged, paging } from "./operation.ts";
import { citation, feedback } from "./shapes.ts";

const time = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], "must be an ISO 8601 date, or a time with its zone")
  .transform((text) => new Date(text))
  .optional();

const summary = z.object({
  id: z.guid(),
  askedAt: z.date(),
  surface: z.string(),
  channel: z.string(),
  question: z.string(),
  answer: z.string().describe("Markdown with `[n]` marks"),
  status: z.enum(STATUSES),
  route: z.string().nullable(),
  model: z.string().nullable(),
  promptVersion: z.string().nullable(),
  tokens: z.int(),
  cost: z.number().nullable(),
  ms: z.int(),
  up: z.int(),
  down: z.int(),
  judged: z.enum(["good", "bad", "failed"]).nullable(),
  review: z.enum(["waiting", ...VERDICTS]).nullable(),
});

export const answers = operation({
  name: "listAnswers",
  summary: "List questions with their answers, newest first",
  scope: "answers:read",
  input: answerFilterSchema.extend({ from: time, to: time.describe("Up to, but not including"), ...paging }),
  output: paged(summary),
  run: ({ limit, cursor, ...filter }, { app, caller }) =>
    listAnswers(app.db, { reviewer: caller.id, viewer: caller.audience }, filter, { limit, cursor }),
});

export const answer = operation({
  name: "readAnswer",
  summary: "Read one answer with its trace, feedback and reviews",
  scope: "answers:read",
  input: z.object({ id: z.string() }),
  output: summary.extend({
    outcome: z.object({ kind: z.string(), text: z.string(), citations: z.array(citation).optional() }),
    timings: z.record(z.string(), z.number()).describe("Milliseconds in each step"),
    passages: z.array(z.object({ document: z.string(), text: z.string(), score: z.number() })),
    withheld: z.boolean().describe("Whether it drew on a document that is gone or closed to this token"),
    feedback: z.array(feedback),
    reviews: z.array(z.object({ reviewer: z.string(), verdict: z.enum(VERDICTS), correction: z.string().nullable() })),
  }),
  run: ({ id }, { app, caller }) => readAnswer(app.db, { reviewer: caller.id, viewer: caller.audience }, id),
});
