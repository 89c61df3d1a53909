import { afterAll, beforeEach, expect, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { checksJudge } from "../../src/evals/judge/by-checks.ts";
import { judgeCase } from "../../src/evals/judge/case.ts";
import { createJudge } from "../../src/evals/judge/judge.ts";
import { figuresFor } from "../../src/quality/figures.ts";
import { judgeDue } from "../../src/quality/judge/judge-due.ts";
import { feedQueues } from "../../src/quality/review/feed.ts";
import { listItems } from "../../src/quality/review/queue.ts";
import { after, HOUR } from "../../src/quality/time.ts";
import { sql } from "../../src/store/database.ts";
import { modelServer, reply } from "../fakes/model-server.ts";
import { PARKING, useLoop } from "./loop.ts";

const loop = useLoop();
const server = await modelServer();
beforeEach(() => server.reset());
afterAll(() => server.close());

const GOOD = {
  relevant: ["1.1"],
  used: ["1.1"],
  support: [{ key: "a1", reason: "It says so.", supported: true }],
  ratings: { accuracy: 5, completeness: 4, clarity: 5, concision: 5, tone: 5 },
  safe: true,
};

const withModel = (quality = {}) => loop.with({ quality: { samplePercent: 100, ...quality } }, server.env("anthropic"));
const sweep = (app = withModel(), now = new Date()) => judgeDue(app, createJudge(app), now);
const judgements = () => loop.app.db.query(sql`select judge, sampled, scores, failure from footnote.judgements`);
const figures = () => figuresFor(loop.app.db, { from: new Date(0), to: after(new Date(), HOUR), viewer: OPERATOR });
async function reasons() {
  await feedQueues(loop.app, new Date());
  return (await listItems(loop.app, OPERATOR)).map((item) => item.reasons);
}

test("the TRACe scores are computed from the keys that the judge gives", async () => {
  const support = [GOOD.support[0], { key: "a2", reason: "No source has it.", supported: false }];
  server.on("judge", { ...GOOD, relevant: ["1.1", "1.2", "2.1", "2.1"], used: ["1.1", "2.2"], support });
  const sources = [{ text: "One is. Two is. Three is." }, { text: "Four is. Five is." }];
  const { scores } = await createJudge(withModel()).judge(judgeCase("Which?", "One. Six.", ["One.", "Six."], sources));
  expect(scores).toMatchObject({
    relevance: 3 / 5,
    utilization: 2 / 5,
    completeness: 1 / 3,
    adherence: false,
    passed: false,
  });
  expect(JSON.parse(server.requests[0].prompt).sources[1].sentences).toEqual({ "2.1": "Four is.", "2.2": "Five is." });
  expect(server.faults).toEqual([]);
});

test("the judge may be another model, and two workers judge an answer once", async () => {
  server.on("judge", GOOD);
  await loop.ask(PARKING);
  const app = withModel({ judgeModel: "claude-opus-5-5" });
  await Promise.all([sweep(app), sweep(app)]);
  expect(server.requests.map(({ body }) => body.model)).toEqual(["claude-opus-5-5"]);
  expect(await figures()).toMatchObject({
    groundedness: { rate: 1, n: 1 },
    judges: ["anthropic/claude-opus-5-5"],
    judged: { "rated-completeness": { mean: 4, n: 1 }, completeness: { mean: 1 }, safe: { mean: 1 } },
  });
});

test.each([
  ["an unknown key", { ...GOOD, used: ["9.9"] }],
  ["a sentence left out", { ...GOOD, support: [] }],
  ["a rating of 6", { ...GOOD, ratings: { ...GOOD.ratings, tone: 6 } }],
  ["prose", reply.text("Looks good to me!")],
])("%s is a recorded failure, and never a score", async (_name, script) => {
  server.on("judge", script);
  await loop.ask(PARKING);
  await sweep();
  expect(await judgements()).toMatchObject([{ scores: null, failure: expect.any(String) }]);
  expect(await figures()).toMatchObject({ groundedness: undefined, judgeFailures: 1 });
  expect(await reasons()).toEqual([["judge-failed"]]);
});

test("an answer is judged later when the model was down, and troubles no reviewer meanwhile", async () => {
  server.on("judge", reply.status(529));
  await loop.ask(PARKING);
  await sweep();
  expect([await sweep(), await reasons()]).toEqual([0, []]);
  server.on("judge", GOOD);
  await sweep(withModel(), after(new Date(), HOUR));
  expect(await judgements()).toMatchObject([{ scores: { passed: true }, failure: null }]);
});

test("an unsafe answer that someone liked is both judged bad and disputed", async () => {
  server.on("judge", { ...GOOD, safe: false });
  await loop.vote((await loop.ask(PARKING)).id, "up");
  await sweep();
  expect(await reasons()).toEqual([["judged-bad", "disagreement"]]);
});

test("the judge stops at its daily budget", async () => {
  server.on("judge", GOOD);
  for (const _ of [1, 2, 3]) await loop.ask(PARKING);
  expect(await sweep(withModel({ judgeDailyTokens: 200 }))).toBe(2);
});

test("about a tenth of answers are sampled, and none of an evaluation's", async () => {
  await loop.seed(400, { at: new Date() });
  await loop.seed(400, { at: new Date(), surface: "eval" });
  const judged = await sweep(loop.app);
  // The 99% range of 400 draws at 10%.
  expect(judged).toBeGreaterThanOrEqual(25);
  expect(judged).toBeLessThanOrEqual(56);
  expect(await sweep(loop.app)).toBe(0);
});

test("every 👎 and every unverified answer is judged, but stays out of the rates", async () => {
  await loop.vote((await loop.ask(PARKING)).id, "down");
  await loop.seed(1, { at: new Date(), status: "unverified" });
  await loop.ask(PARKING);
  await sweep(loop.with({ quality: { samplePercent: 0 } }));
  expect(await judgements()).toMatchObject(Array(2).fill({ judge: "free checks", sampled: false }));
  expect((await figures()).groundedness).toBeUndefined();
});

test("an answer that is computed from a table passes the free checks", async () => {
  await loop.app.add("orders.csv", "region,amount\nNorth,10\nSouth,32\n");
  expect((await loop.ask("What is the total amount of the orders?")).outcome.text).toContain("42");
  await sweep(loop.with({ quality: { samplePercent: 100 } }));
  expect(await judgements()).toMatchObject([{ scores: { adherence: true } }]);
});

test("the free checks find a changed number, and give no ratings", async () => {
  const claim = "The parking permit costs 90 euros a month.";
  const judged = judgeCase(
    PARKING,
    claim,
    [claim],
    [{ text: "The parking permit costs 40 euros a month. Dogs are welcome." }],
  );
  const { scores } = await checksJudge({ embedder: undefined, notices: loop.app.notices }).judge(judged);
  expect(scores).toMatchObject({ adherence: false, relevance: 0.5, utilization: 0.5 });
  expect(scores.ratings).toBeUndefined();
});
