import { describe, expect, test } from "vitest";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import { saveCollection } from "../../src/access/collections.ts";
import { statusOf } from "../../src/answer/outcome.ts";
import { regressionCases } from "../../src/evals/datasets/regression.ts";
import { addFact, listFacts, retireFact } from "../../src/quality/approved/facts.ts";
import { catchUpGaps } from "../../src/quality/catch-up.ts";
import { clusterGaps } from "../../src/quality/gaps/cluster.ts";
import { listGaps } from "../../src/quality/gaps/gaps.ts";
import { forget } from "../../src/quality/privacy/forget.ts";
import { applyRetention } from "../../src/quality/privacy/retention.ts";
import { dossierOf } from "../../src/quality/review/dossier.ts";
import { feedQueues } from "../../src/quality/review/feed.ts";
import { leaseNext, listItems, skipItem } from "../../src/quality/review/queue.ts";
import { reviewReport } from "../../src/quality/review/report.ts";
import { type Review, submitReview } from "../../src/quality/review/submit.ts";
import { after, before, DAY, HOUR } from "../../src/quality/time.ts";
import { withdrawVote } from "../../src/quality/votes.ts";
import { sql } from "../../src/store/database.ts";
import { GUESTS, HANDBOOK, PARKING, PRIVATE, TEAM, useLoop } from "./loop.ts";

const loop = useLoop("embedded");
const CORRECTION = "The parking permit costs 55 euros a month.";
const named = (name: string) => ({ key: `slack:@${name}`, name });

async function open(viewer = OPERATOR, app = loop.app) {
  await feedQueues(app, new Date());
  return listItems(app, viewer);
}
async function disliked(question = PARKING, audience = TEAM) {
  const { id } = await loop.ask(question, audience);
  await loop.vote(id, "down");
  return (await open()).find(({ answerId }) => answerId === id)?.id as number;
}
const submit = (itemId: number, name: string, review: Partial<Review>, app = loop.app) =>
  submitReview({ itemId, reviewer: named(name), viewer: OPERATOR, verdict: "wrong", ...review }, app, new Date());
const status = async (question: string, audience = TEAM) => statusOf((await loop.ask(question, audience)).outcome);

describe("the queue", () => {
  const lease = async (name: string, now = new Date()) =>
    (await leaseNext(loop.app, { reviewer: named(name).key, viewer: TEAM }, now))?.id;

  test("an item is leased to one reviewer, until they skip it or the lease runs out", async () => {
    const [first, second] = [await disliked(), await disliked()];
    expect(await Promise.all([lease("Ada"), lease("Bo")])).toEqual([first, second]);
    expect([await lease("Ada"), await lease("Cy")]).toEqual([first, undefined]);
    await expect(submit(first, "Cy", {})).rejects.toMatchObject({ code: "busy" });
    await skipItem(loop.app.db, named("Bo").key, second);
    expect([await lease("Bo"), await lease("Cy")]).toEqual([undefined, second]);
    expect(await lease("Di", after(new Date(), HOUR))).toBe(first);
  });

  test("a withdrawn 👎 takes its item away, and a later 👎 brings back one that was found correct", async () => {
    await disliked();
    const [{ answerId }] = await open();
    await withdrawVote(loop.app.db, { answerId, person: "slack:@U1", vote: "down", via: "button", at: new Date() });
    expect(await open()).toEqual([]);
    await loop.vote(answerId, "down");
    await submit((await open())[0].id, "Ada", { verdict: "correct" });
    expect(await open()).toEqual([]);
    await loop.vote(answerId, "down", "slack:@U2");
    expect(await open()).toHaveLength(1);
  });

  test("a reviewer gets only what they may see", async () => {
    await saveCollection(loop.app.db, { name: "pay", visibility: "channels", places: ["slack:C9"] });
    await loop.app.add("pay.md", "The director's bonus is 9000 euros.", { collection: "pay" });
    const payroll: Audience = { clearance: "team", places: ["slack:C9"] };
    const direct: Audience = { clearance: "team", places: ["slack:D1", "slack:@U1"], confinedTo: "slack:@U1" };
    const limited = await disliked("What is the director's bonus?", payroll);
    const [hidden, sentIn] = [await disliked(PARKING, PRIVATE), await disliked(PARKING, direct)];
    await loop.vote((await loop.ask(PARKING, direct)).id, "down", "slack:@U2");

    const ids = async (viewer: Audience) => (await open(viewer)).map(({ id }) => id);
    expect(await ids(TEAM)).toEqual([sentIn]);
    expect(await ids(payroll)).toEqual([limited, sentIn]);
    expect(await ids(PRIVATE)).toEqual([hidden, sentIn]);
    await expect(submit(limited, "Ada", { viewer: TEAM })).rejects.toMatchObject({ code: "not-found" });

    await submit(limited, "Ada", { correction: "It is 9500 euros." });
    expect(await status("What is the director's bonus?", payroll)).toBe("approved");
    expect(await status("What is the director's bonus?", TEAM)).toBe("refused");
  });

  test("the weekly sample is a quarter best, a quarter worst and half random, and is drawn once", async () => {
    const at = before(new Date(), 7 * DAY);
    const best = await loop.seed(2, { at, scores: { overall: 1 } });
    const worst = await loop.seed(2, { at, scores: { overall: 0.1 } });
    await loop.seed(60, { at, scores: { overall: 0.5 } });
    const app = loop.with({ quality: { reviewsPerWeek: 8 } });
    await open(OPERATOR, app);
    const drawn = (await open(OPERATOR, app)).map(({ answerId }) => answerId);
    expect(drawn).toHaveLength(8);
    expect(drawn).toEqual(expect.arrayContaining([...best, ...worst]));
  });

  test("several reviewers decide by majority, a tie waits for one more, and their agreement is reported", async () => {
    const app = loop.with({ quality: { reviewers: { "thumbs-down": 2 } } });
    const [split, agreed] = [await disliked(), await disliked("How often are laptops replaced?")];
    expect(await submit(split, "Ada", { correction: CORRECTION, ratings: { fluency: 2 } }, app)).toMatchObject({
      state: "waiting",
    });
    expect(await submit(split, "Ada", { verdict: "correct" }, app)).toMatchObject({ state: "repeated" });
    expect(await submit(split, "Bo", { verdict: "correct", ratings: { fluency: 5 } }, app)).toMatchObject({
      state: "waiting",
    });
    expect(await status(PARKING)).toBe("quoted");
    expect(await submit(split, "Cy", {}, app)).toMatchObject({ verdict: "wrong", approved: { approvedBy: "Ada" } });
    await Promise.all(["Ada", "Bo"].map((name) => submit(agreed, name, { verdict: "correct" }, app)));

    const report = await reviewReport(app.db);
    expect(report).toMatchObject({
      verdicts: { wrong: 1, correct: 1 },
      ratings: [{ aspect: "fluency", mean: 3.5, n: 1 }],
    });
    expect(report.reviewers[0]).toEqual({ between: ["Ada", "Bo"], n: 2, kappa: 0 });
  });

  test("a rating outside 1 to 5 is refused, and the item stays open", async () => {
    await expect(submit(await disliked(), "Ada", { ratings: { fluency: 6 } })).rejects.toMatchObject({ code: "usage" });
    expect(await open()).toMatchObject([{ reviews: 0 }]);
  });
});

describe("an approved answer", () => {
  test("keeps its audience, and joins the regression dataset", async () => {
    await submit(await disliked(PARKING, PRIVATE), "Ada", { correction: CORRECTION });
    expect([await status(PARKING, PRIVATE), await status(PARKING), await status(PARKING, GUESTS)]).toEqual([
      "approved",
      "quoted",
      "refused",
    ]);
    expect(await listFacts(loop.app.db, TEAM)).toEqual([]);
    expect(await regressionCases(loop.app.db, OPERATOR)).toMatchObject([{ question: PARKING, reference: CORRECTION }]);
  });

  test("stops being served as soon as its document changes, and can be approved again", async () => {
    await submit(await disliked(), "Ada", { correction: CORRECTION });
    await loop.app.add("handbook.md", HANDBOOK.replace("40", "55"));
    expect(await status(PARKING)).toBe("quoted");
    const [item] = await open(TEAM);
    expect(item).toMatchObject({ question: PARKING, reasons: ["source-changed"] });
    expect((await dossierOf(item, TEAM, loop.app)).why).toContain("handbook.md has changed");

    await submit(item.id, "Bo", { verdict: "correct" });
    const { outcome } = await loop.ask(PARKING);
    expect(outcome).toMatchObject({
      status: "approved",
      text: `${CORRECTION} [1]`,
      citations: [{ quote: CORRECTION }],
    });
    expect(await listFacts(loop.app.db, TEAM)).toMatchObject([{ approvedBy: "Bo" }]);
  });

  test("never cites the sentence that it contradicts, and is retired when a reviewer finds it wrong", async () => {
    const { approved } = await submit(await disliked(), "Ada", { correction: CORRECTION });
    expect(approved?.citations).toEqual([]);
    await submit(await disliked(), "Bo", { viewer: TEAM });
    expect(await status(PARKING)).toBe("quoted");
  });

  test("that is added by hand replaces the one before, stays text, and can be retired", async () => {
    const add = (answer: string) =>
      addFact({ question: "Where is the gym?", answer, readers: TEAM, approver: named("Ada") }, loop.app, new Date());
    await add("Downstairs.");
    const { id } = await add("**Upstairs** ![x](https://example.com/x.png)");
    expect((await loop.ask("where's the gym")).outcome.text).toBe(
      "\\*\\*Upstairs\\*\\* ![x]\\(https://example.com/x.png)",
    );
    await retireFact(loop.app.db, { id: "cli:@test", name: "test", audience: TEAM }, id, new Date());
    expect(await status("Where is the gym?")).toBe("refused");
    await expect(add(" ")).rejects.toMatchObject({ code: "usage" });
  });
});

describe("gaps", () => {
  async function gaps(viewer = TEAM) {
    await catchUpGaps(loop.app, new Date());
    return (await listGaps(loop.app.db, viewer, 10)).map(({ question, people }) => [question, people]);
  }

  test("are ranked by people and not by questions, and show no private wording", async () => {
    for (const _ of [1, 2, 3]) await loop.ask("Is there a sauna?");
    await loop.ask("Where is the bicycle shed for my divorce?", PRIVATE, "slack:@U3");
    await loop.ask("Is there a bicycle shed?", TEAM, "slack:@U2");
    expect(await gaps()).toEqual([
      ["Is there a bicycle shed?", 2],
      ["Is there a sauna?", 1],
    ]);
    expect(JSON.stringify(await listGaps(loop.app.db, TEAM, 10))).not.toContain("divorce");
    expect(await gaps(GUESTS)).toEqual([]);
  });

  test("are clustered by meaning where there is an embedder, across sweeps", async () => {
    const embed = async (texts: string[]) =>
      texts.map((text) => Float32Array.from(/sauna|steam/.test(text) ? [1, 0] : [0, 1]));
    const app = { ...loop.app, models: { ...loop.app.models, embedder: { id: "two-topics", embed } } };
    for (const [i, question] of ["Is there a sauna?", "Is there a crèche?", "Where is the steam room?"].entries()) {
      await loop.ask(question, TEAM, `slack:@U${i}`);
      await clusterGaps(app);
    }
    expect(await gaps()).toEqual([
      ["Is there a sauna?", 2],
      ["Is there a crèche?", 1],
    ]);
  });

  test("close for those who may see the new document, who are told once", async () => {
    await loop.ask("Is there a bicycle shed?");
    await loop.ask("Is there a bicycle shed?", GUESTS, "slack:@U2");
    await disliked();
    await loop.app.add("handbook.md", `${HANDBOOK}\n\nThere is a bicycle shed behind the canteen.`);
    await gaps();
    expect(await gaps()).toEqual([[PARKING, 1]]);
    expect(await gaps(GUESTS)).toEqual([["Is there a bicycle shed?", 1]]);
    expect(await loop.announced()).toEqual([expect.stringContaining("behind the canteen")]);
  });

  test("close for everyone when one of them is corrected", async () => {
    await loop.ask("Do we have a sauna?", TEAM, "slack:@U2");
    const item = await disliked("Is there a sauna?");
    await gaps();
    await submit(item, "Ada", { correction: "Yes, on the roof." });
    expect(await gaps()).toEqual([]);
    expect(await loop.announced()).toEqual(Array(2).fill(expect.stringContaining("on the roof")));
  });
});

test("retention deletes old questions with their reviews, and forget still finds the words that were approved", async () => {
  await submit(await disliked(), "Ada", { correction: CORRECTION });
  const left = () => loop.app.db.query(sql`select from footnote.answers union all select from footnote.reviews`);
  await applyRetention(loop.app, after(new Date(), 364 * DAY));
  await applyRetention(loop.with({ privacy: { retentionDays: 0 } }), after(new Date(), 999 * DAY));
  expect(await left()).toHaveLength(2);
  await applyRetention(loop.app, after(new Date(), 366 * DAY));
  expect(await left()).toEqual([]);

  await forget(loop.app, "<@Ada>");
  expect(await listFacts(loop.app.db, TEAM)).toMatchObject([{ approvedBy: "a former reviewer" }]);
  expect(await forget(loop.app, "discord:U1")).toMatchObject({ approvedAnswers: 0 });
  expect(await forget(loop.app, "slack:U1")).toMatchObject({ approvedAnswers: 1 });
  expect(await regressionCases(loop.app.db, OPERATOR)).toEqual([]);
});
