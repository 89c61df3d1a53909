import { z } from "zod";
import { compareRuns } from "../../src/evals/runs/compare.ts";
import { listRuns, readRun } from "../../src/evals/runs/read.ts";
import { VERDICTS } from "../../src/evals/runs/run.ts";
import { clean } from "../../src/text/clean.ts";
import { operation, paged, paging } from "./operation.ts";

const name = z.string().max(200).transform(clean);
const figure = z.number().nullable().describe("Null when it was not computed");
const rate = z.object({ rate: z.number(), n: z.int(), low: z.number(), high: z.number() }).nullable();

const run = z.object({
  id: z.int(),
  suite: z.string(),
  name: z.string().nullable(),
  state: z.enum(["running", "interrupted", "passed", "failed"]),
  startedAt: z.date(),
  finishedAt: z.date().nullable(),
  done: z.int(),
  total: z.int(),
  summary: z.array(
    z.object({
      variant: z.string(),
      cases: z.int(),
      passRate: rate,
      wrongRate: rate,
      refusalRate: rate,
      metrics: z.array(z.object({ name: z.string(), mean: figure, low: figure, high: figure, n: z.int() })),
    }),
  ),
  gates: z.array(z.object({ gate: z.string(), variant: z.string(), passed: z.boolean(), detail: z.string() })),
});

const result = z.object({
  verdict: z.enum(VERDICTS),
  passed: z.boolean().nullable(),
  reply: z.object({ text: z.string(), cited: z.array(z.string()) }).optional(),
});

export const evaluations = operation({
  name: "listEvaluations",
  summary: "List the evaluation runs that the team may see, newest first",
  scope: "evaluations:read",
  input: z.object({ suite: name.optional(), ...paging }),
  output: paged(run),
  run: (request, { app, caller }) => listRuns(app.db, caller.audience, request),
});

export const evaluation = operation({
  name: "readEvaluation",
  summary: "Read a run with its cases",
  scope: "evaluations:read",
  input: z.object({ id: name.describe("Its number, its name, or `latest`") }),
  output: run.extend({
    cases: z.array(
      z.object({ id: z.string(), question: z.string(), results: z.record(z.string(), result).describe("By variant") }),
    ),
  }),
  run: ({ id }, { app, caller }) => readRun(app.db, caller.audience, id),
});

const side = z.object({ run: z.int(), suite: z.string(), variant: z.string() });

export const comparison = operation({
  name: "compareEvaluations",
  summary: "Compare two runs case by case, or the first two variants of one",
  scope: "evaluations:read",
  input: z.object({
    id: name.describe("A run, or `RUN:VARIANT`"),
    with: name.optional().describe("The same, for the other side"),
  }),
  output: z.object({
    a: side,
    b: side,
    paired: z.int(),
    differences: z.array(
      z.object({
        name: z.string(),
        n: z.int(),
        a: figure,
        b: figure,
        difference: figure,
        low: figure,
        high: figure,
        p: figure,
        change: z.enum(["better", "worse", "same", "unclear"]).nullable(),
      }),
    ),
    changed: z.array(z.object({ id: z.string(), question: z.string(), change: z.string(), a: result, b: result })),
    notes: z.array(z.string()).describe("What makes the two less comparable"),
  }),
  run: (sides, { app, caller }) => compareRuns(app.db, caller.audience, sides.id, sides.with),
});
