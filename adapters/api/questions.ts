import { z } from "zod";
import { earlierQuestions } from "../../src/answer/question.ts";
import { answerJson, questionSchema } from "../../src/answer/wire.ts";
import { withinBudget } from "../../src/bot/budget.ts";
import { askAs } from "../../src/bot/callers/ask.ts";
import { openAnswer } from "../../src/bot/callers/open-answer.ts";
import { STATUSES } from "../../src/quality/answers/list.ts";
import { giveFeedback } from "../../src/quality/feedback.ts";
import { castVote } from "../../src/quality/votes.ts";
import { search as searchPassages } from "../../src/search/search.ts";
import { hitJson } from "../../src/search/wire.ts";
import { checkText } from "../../src/verify/check-text.ts";
import { checkRequestSchema } from "../../src/verify/wire.ts";
import { operation } from "./operation.ts";
import { citation, complaint } from "./shapes.ts";

export const ask = operation({
  name: "ask",
  summary: "Answer a question from the team's documents and spreadsheets, with a checked citation for every claim",
  scope: "ask",
  input: questionSchema,
  output: z.object({
    answerId: z.guid(),
    status: z.enum(STATUSES).describe("`refused` when the sources don't answer, which is no error"),
    text: z.string().describe("Markdown with `[n]` marks"),
    citations: z.array(citation),
    notes: z.array(z.string()).optional().describe("What the asker should know besides"),
    modelCalls: z.int(),
    ms: z.int(),
  }),
  async run({ question, history, document }, { app, caller, surface }) {
    return answerJson(await askAs(app, caller, { text: question, history, document }, surface));
  },
});

export const search = operation({
  name: "search",
  summary: "Find the passages that best match a question, best first",
  scope: "search",
  input: questionSchema.extend({ limit: z.int().min(1).max(50).default(10) }),
  output: z.object({
    results: z.array(
      z.object({
        document: z.string(),
        page: z.int().optional(),
        heading: z.string().optional(),
        text: z.string(),
        score: z.number(),
      }),
    ),
  }),
  async run({ question, history, document, limit }, { app, caller: { audience } }) {
    const hits = await searchPassages(
      { text: question, earlier: earlierQuestions(history), document, audience, limit },
      app,
    );
    return { results: hits.map(hitJson) };
  },
});

const support = { supported: z.boolean(), score: z.number().describe("From 0 to 1, higher is better supported") };

export const check = operation({
  name: "check",
  summary: "Check a text against the sources that come with it, claim by claim",
  scope: "ask",
  input: checkRequestSchema,
  output: z.object({
    ...support,
    audited: z.boolean().describe("Whether a language model judged the claims too"),
    claims: z.array(z.object({ text: z.string(), ...support, reason: z.string() })),
  }),
  run: async ({ contexts, ...text }, { app }) => checkText({ ...text, sources: contexts }, await withinBudget(app)),
});

const ballot = { answerId: z.guid(), vote: z.enum(["up", "down"]) };

export const vote = operation({
  name: "giveFeedback",
  summary: "Vote on an answer that this token was given. A later vote replaces the earlier",
  scope: "feedback",
  input: z
    .object({ ...ballot, reasons: z.array(complaint).default([]), comment: z.string().max(3_000).nullish() })
    .refine(
      ({ vote, reasons, comment }) => vote === "down" || (reasons.length === 0 && !comment),
      "can have reasons and a comment only with a vote down",
    ),
  output: z.object(ballot),
  async run({ answerId, vote, reasons, comment }, { app, caller }) {
    await openAnswer(app, [], caller, answerId);
    const voter = { answerId, person: caller.id, at: new Date() };
    if (vote === "up") await castVote(app.db, { ...voter, vote, via: "button" });
    else await giveFeedback(app.db, { ...voter, reasons: [...new Set(reasons)], comment });
    return { answerId, vote };
  },
});
