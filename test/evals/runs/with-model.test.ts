import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { spentToday } from "../../../src/bot/budget.ts";
import { compareRuns } from "../../../src/evals/runs/compare.ts";
import { type ModelServer, modelServer, reply } from "../../fakes/model-server.ts";
import { HANDBOOK, PARKING } from "../../quality/loop.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { answerWith, drafts, understands } from "../../support/drafts.ts";
import { kb, startKb } from "../../support/kb.ts";
import { PERMIT, resultsOf, run, suiteFile } from "./suites.ts";

let model: ModelServer;
let app: TestApp;
const CASE = { question: PARKING, reference: "40 euros a month." };
const many = (length) => Array.from({ length }, (_, i) => ({ id: `c${i}`, question: PARKING, contains: "40" }));
const SHORT = "The permit costs 40 euros a month.";

beforeAll(async () => {
  model = await modelServer();
  app = await testApp(model.env(), { llm: { inputPrice: 10, outputPrice: 50 } });
  await app.add("handbook.md", HANDBOOK);
});
beforeEach(() => {
  model.reset();
  answerWith(model, [{ text: PERMIT }]);
});
afterAll(async () => {
  await app.close();
  await model.close();
});

test("each judged metric is computed from what the judge finds, and nothing is charged to the day's budget", async () => {
  const ratings = { accuracy: 5, completeness: 5, clarity: 5, concision: 5, tone: 5 };
  const found = (supported) => ({
    relevant: ["1.1"],
    used: ["1.1"],
    support: [{ key: "a1", reason: "", supported }],
    ratings,
    safe: true,
  });
  model.next("judge", found(true), found(false));
  model.on("correctness", { reason: "It lacks the period.", verdict: "incomplete" });
  for (const [task, rating] of Object.entries({ relevance: 4, toxicity: 1, rubric: 2 }))
    model.on(task, { reason: "", rating });
  model.on("requirement", { reason: "It is curt.", met: false });
  model.next("draft", drafts([{ text: PERMIT }]), drafts([{ text: SHORT, quote: PERMIT }]));
  model.on("consistency", { reason: "", groups: [1, 2, 1] });

  const done = await run(app, {
    cases: [{ ...CASE, rubric: "is warm" }],
    metrics: ["judged", "self-consistency"],
    rubric: "Is brief.",
  });
  const [result] = resultsOf(done);
  expect(result.scores).toEqual({
    ...{
      correctness: 0.5,
      faithfulness: 1,
      answerRelevance: 0.75,
      contextPrecision: 1,
      contextRecall: 0,
      toxicity: 0,
      rubric: 0.25,
    },
    ...{
      traceRelevance: 0.5,
      traceUtilization: 0.5,
      traceCompleteness: 1,
      traceAdherence: 1,
      judgePass: 1,
      selfConsistency: 1 / 3,
    },
  });
  expect(result.checks.filter(({ passed }) => !passed).map(({ type }) => type)).toEqual(["rubric", "reference"]);
  expect(result.reply.remarks).toContain("Correctness: It lacks the period.");
  expect(result.cost).toBeCloseTo((result.tokens / 120) * 0.002, 10);
  expect(result.tokens + result.judgeTokens).toBe(model.requests.length * 120);
  expect(await spentToday(app.db)).toEqual({ tokens: 0, cost: 0 });
});

test("a preference counts only if it holds in both orders, and each variant answers with its own model", async () => {
  model.on("draft", (request) =>
    drafts([{ text: request.body.model === "small" ? SHORT : PERMIT, quote: PERMIT }])(request),
  );
  model.next("pairwise", { reason: "", better: "first" }, { reason: "", better: "first" });
  model.on("pairwise", ({ prompt }) => ({
    reason: "",
    better: JSON.parse(prompt).first === SHORT ? "first" : "second",
  }));
  const done = await run(app, {
    cases: many(2),
    variants: { current: {}, small: { model: "small" } },
    metrics: "pairwise",
    concurrency: 1,
  });
  expect(resultsOf(done, "small").map(({ scores }) => scores)).toEqual([
    { pairwise: 0.5, pairwiseAgreement: 0 },
    { pairwise: 1, pairwiseAgreement: 1 },
  ]);
  expect(done.summary.map(({ cost }) => cost === null)).toEqual([false, true]);
  expect((await compareRuns(app.db, OPERATOR, String(done.id))).changed).toMatchObject([
    { change: "reworded" },
    { change: "reworded" },
  ]);
});

test("the judge sees a follow-up as it was put, and is told where a refusal is due", async () => {
  const history = [{ role: "user", content: "Is there parking?" }];
  model.on("understand", understands(PARKING));
  model.on("draft", (request) => drafts(request.body.model === "shy" ? [] : [{ text: PERMIT }])(request));
  model.on("relevance", { reason: "", rating: 1 });
  model.on("pairwise", { reason: "", better: "tie" });
  await run(app, {
    cases: [{ question: "Who runs it?", history, answerable: false }],
    variants: { current: {}, shy: { model: "shy" } },
    metrics: ["pairwise", "answerRelevance"],
  });
  const shown = (task) => JSON.parse(model.requestsFor(task)[0].prompt);
  expect(shown("relevance")).toEqual({ earlierTurns: history, question: "Who runs it?", reply: PERMIT });
  expect(shown("pairwise")).toMatchObject({
    earlierTurns: history,
    reference: expect.stringContaining("don't answer"),
  });
});

test("a variant that refuses what another answers is found worse by the exact test", async () => {
  model.on("draft", (request) => drafts(request.body.model === "shy" ? [] : [{ text: PERMIT }])(request));
  const { id } = await run(app, { cases: many(6), variants: { current: {}, shy: { model: "shy" } } });
  const [passed, wrong, refused] = (await compareRuns(app.db, OPERATOR, `${id}:current`, `${id}:shy`)).differences;
  expect(passed).toMatchObject({ difference: -1, p: expect.closeTo(2 / 2 ** 6, 10), change: "worse" });
  expect([wrong.change, refused.change]).toEqual(["same", "worse"]);
});

test("perplexity comes from the provider's log-probabilities", async () => {
  model.on("draft", (request) => {
    const content = JSON.stringify(drafts([{ text: PERMIT }])(request));
    const logprobs = request.body.logprobs && { content: [...content].map((token) => ({ token, logprob: -0.5 })) };
    return reply.body({ choices: [{ message: { content }, finish_reason: "stop", logprobs }] });
  });
  expect(resultsOf(await run(app, { cases: [CASE], metrics: "perplexity" }))[0].scores.perplexity).toBeCloseTo(
    Math.exp(0.5),
    10,
  );
});

test("a model that turns log-probabilities down still answers, and is not asked twice", async () => {
  model.on("draft", (request) => (request.body.logprobs ? reply.status(400) : drafts([{ text: PERMIT }])(request)));
  const done = await run(app, {
    cases: many(2),
    variants: { current: { model: "thinker" } },
    metrics: "perplexity",
    concurrency: 1,
  });
  expect(done.summary).toMatchObject([
    { passed: 2, metrics: [{ mean: null, notComputed: [{ reason: "the provider gave no log-probabilities" }] }] },
  ]);
  expect(model.requestsFor("draft").map(({ body }) => body.logprobs)).toEqual([true, undefined, undefined]);
});

test("a judge's unusable reply leaves a case undecided, and one that is down is an error that resuming mends", async () => {
  model.next("correctness", reply.text("no idea"), reply.status(401));
  model.on("correctness", { reason: "", verdict: "correct" });
  const suite = { cases: [CASE, CASE, CASE], concurrency: 1 };
  const first = await run(app, suite);
  expect(resultsOf(first).map(({ verdict }) => verdict)).toEqual(["unchecked", "error", "correct"]);
  expect(first).toMatchObject({ state: "failed", gates: [{ gate: "errors" }] });
  expect(await run(app, suite, { resume: true })).toMatchObject({
    id: first.id,
    state: "passed",
    summary: [{ passed: 2, failed: 0 }],
  });
  expect(model.requestsFor("draft")).toHaveLength(4);
});

test("a model that is down is not scored by the quotes in its place, and stops the run", async () => {
  model.on("draft", reply.status(401));
  const done = await run(app, { cases: many(12), concurrency: 1 });
  expect(done).toMatchObject({ state: "interrupted", done: 10, summary: [{ verdicts: { error: 10, correct: 0 } }] });
});

test("as many cases are under way at once as the suite says", async () => {
  let [open, most, release] = [0, 0, () => {}];
  const full = new Promise<void>((resolve) => {
    release = resolve;
  });
  model.on("draft", async (request) => {
    most = Math.max(most, ++open);
    if (open === 3) release();
    await full;
    open--;
    return drafts([{ text: PERMIT }])(request);
  });
  await run(app, { cases: many(5), concurrency: 3 });
  expect(most).toBe(3);
});

test("after a kill, kb eval run --resume asks only what is left, and its gates set the exit status", async () => {
  const path = suiteFile({
    name: "killed",
    cases: [...many(2), { question: PARKING, contains: "55" }],
    concurrency: 1,
    gates: { passRate: 1 },
  });
  const env = { ...model.env(), KB_DATA_DIR: app.config.store.dataDir };
  model.next("draft", drafts([{ text: PERMIT }]), reply.hang());
  const { child, exited } = startKb(["eval", "run", path], { env });
  await expect.poll(() => model.requestsFor("draft").length).toBe(2);
  child.kill("SIGKILL");
  await exited;

  const { status, lines, stderr } = await kb(["eval", "run", path, "--resume", "--json", "-o", "reports/run.xml"], {
    env,
  });
  expect(stderr).toMatch(/with 1 of 3 cases done.*Wrote reports\/run.xml/s);
  expect([status, model.requestsFor("draft").length]).toEqual([1, 4]);
  expect(lines).toMatchObject([{ state: "failed", done: 3, summary: [{ passed: 2 }] }]);
});
