import { describe, expect, test } from "vitest";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import { saveCollection } from "../../src/access/collections.ts";
import { type AnswerFilter, allAnswers, countAnswers, listAnswers } from "../../src/quality/answers/list.ts";
import { readAnswer } from "../../src/quality/answers/read.ts";
import { catchUpQueues } from "../../src/quality/catch-up.ts";
import { giveFeedback } from "../../src/quality/feedback.ts";
import { figuresFor } from "../../src/quality/figures.ts";
import { leaseNext } from "../../src/quality/review/queue.ts";
import { submitReview } from "../../src/quality/review/submit.ts";
import { figuresBy, figuresOverTime, groupsIn, lastDays } from "../../src/quality/trends.ts";
import { sql } from "../../src/store/database.ts";
import type { PageRequest } from "../../src/store/page.ts";
import { PARKING, PRIVATE, TEAM, useLoop } from "./loop.ts";

const loop = useLoop();
const DM: Audience = { clearance: "team", places: ["slack:D1", "slack:@U1"], confinedTo: "slack:@U1" };
const seat = (viewer = TEAM) => ({ reviewer: "slack:@R1", viewer });
const list = (filter: AnswerFilter = {}, viewer = TEAM, page: PageRequest = { limit: 50 }) =>
  listAnswers(loop.app.db, seat(viewer), filter, page);
const questions = async (filter: AnswerFilter, viewer = TEAM) =>
  (await list(filter, viewer)).items.map(({ question }) => question);

describe("the list of answers", () => {
  test("is searched by every word, in any case, with no wildcards, and filtered", async () => {
    const { id } = await loop.ask(PARKING);
    await loop.ask("Is 100% of the moon cheese?");
    await loop.vote(id, "down");

    expect(await questions({ search: "EUROS permit" })).toEqual([PARKING]);
    expect(await questions({ search: "euros moon" })).toEqual([]);
    expect(await questions({ search: "%" })).toEqual(["Is 100% of the moon cheese?"]);
    expect(await questions({ status: "refused" })).toEqual(["Is 100% of the moon cheese?"]);
    expect(await questions({ vote: "down", channel: "slack:C1", model: "none" })).toEqual([PARKING]);
    expect(await questions({ vote: "up" })).toEqual([]);
    expect(await questions({ to: new Date(0) })).toEqual([]);
  });

  test("pages and exports each answer once, though all were asked at one instant, and no evaluation's", async () => {
    const ids = await loop.seed(501, { at: new Date(), status: "refused" });
    await loop.seed(1, { at: new Date(), surface: "eval" });
    const first = await list({}, TEAM, { limit: 300 });
    const second = await list({}, TEAM, { limit: 300, cursor: first.next ?? "" });
    const exported = [];
    for await (const batch of allAnswers(loop.app.db, seat(), {})) exported.push(...batch);

    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids.sort().reverse());
    expect(second.next).toBeNull();
    expect(exported.map(({ id }) => id)).toEqual(ids);
    await expect(list({}, TEAM, { limit: 1, cursor: "1_x" })).rejects.toMatchObject({ code: "usage" });
  });

  test("holds a private question only where it was asked, or once its asker has complained, and never says who", async () => {
    const channel = await loop.ask(PARKING, PRIVATE);
    const direct = await loop.ask(PARKING, DM);
    expect(await countAnswers(loop.app.db, seat(), {})).toBe(0);
    await expect(readAnswer(loop.app.db, seat(), channel.id)).rejects.toMatchObject({ code: "not-found" });
    await expect(readAnswer(loop.app.db, seat(), "no id")).rejects.toMatchObject({ code: "not-found" });
    expect((await list({}, PRIVATE)).items).toMatchObject([{ id: channel.id, channel: "slack:G1" }]);

    const feedback = { reasons: ["wrong" as const], comment: "It is 45." };
    await giveFeedback(loop.app.db, { ...feedback, answerId: direct.id, person: "slack:@U1", at: new Date() });
    const record = await readAnswer(loop.app.db, seat(), direct.id);
    expect(record).toMatchObject({ channel: "private", down: 1, feedback: [feedback] });
    expect(JSON.stringify(record)).not.toMatch(/@U1|slack:D1/);
    expect(await questions({ channel: "slack:D1" })).toEqual([]);
  });
});

describe("an answer's record", () => {
  test("leaves out the passages, and the names, of documents that the reviewer may not see", async () => {
    await saveCollection(loop.app.db, { name: "board", visibility: "channels", places: ["slack:C9"] });
    await loop.app.add("merger.md", "The merger with Initech is secret.", { collection: "board" });
    const { id } = await loop.ask("Which lawyer charges what fee for the merger?", { ...TEAM, places: ["slack:C9"] });

    const whole = await readAnswer(loop.app.db, seat(OPERATOR), id);
    expect(whole).toMatchObject({ status: "refused", withheld: false, passages: [{ document: "merger.md" }] });
    const seen = await readAnswer(loop.app.db, seat(), id);
    expect(seen.withheld).toBe(true);
    expect(JSON.stringify(seen)).not.toMatch(/Initech|merger\.md/);
  });

  test("keeps the judge's view from a reviewer until their verdict is in", async () => {
    const { id } = await loop.ask(PARKING);
    await loop.vote(id, "down");
    await catchUpQueues(loop.app, new Date());
    const read = () => readAnswer(loop.app.db, seat(), id);
    expect(await read()).toMatchObject({ judged: null, judgement: undefined, review: "waiting" });
    expect(await questions({ judged: "good" })).toEqual([]);

    const item = await leaseNext(loop.app, seat(), new Date());
    const reviewer = { key: "slack:@R1", name: "R1" };
    await submitReview({ itemId: item?.id ?? 0, reviewer, viewer: TEAM, verdict: "wrong" }, loop.app, new Date());
    expect(await read()).toMatchObject({
      awaitedItem: null,
      judgement: { judge: "free checks" },
      reviews: [{ reviewer: "R1", verdict: "wrong" }],
    });
    expect(await questions({ judged: "good", review: "wrong" })).toEqual([PARKING]);
  });
});

describe("figures", () => {
  test("over time follow the zone's days across a change of the clocks, and add up to the period's", async () => {
    const now = new Date("2026-03-30T10:00Z");
    await loop.seed(2, { at: new Date("2026-03-28T23:00Z"), vote: "up" });
    await loop.seed(1, { at: new Date("2026-03-29T21:59Z"), vote: "down" });
    await loop.seed(4, { at: new Date("2026-03-29T22:00Z") });
    const slice = { ...lastDays(3, "Europe/Berlin", now).period, viewer: TEAM };
    const { step, points } = await figuresOverTime(loop.app.db, slice, "Europe/Berlin", now);

    expect(step).toBe("day");
    expect(points.map(({ questions }) => questions)).toEqual([0, 3, 4]);
    expect(points.map(({ satisfaction }) => satisfaction?.n)).toEqual([undefined, 3, undefined]);
    expect((await figuresFor(loop.app.db, slice)).questions).toBe(7);
  });

  test("by channel and model count every question, and name no private place", async () => {
    const { id } = await loop.ask(PARKING);
    await loop.ask(PARKING, PRIVATE);
    await loop.ask(PARKING, DM);
    await loop.vote(id, "up");
    await loop.app.db.query(sql`update footnote.answers set model = 'openai/a' where id = ${id}`);
    const slice = { ...lastDays(2, "UTC", new Date()).period, viewer: TEAM };
    const by = async (dimension: "channel" | "model") =>
      figuresBy(loop.app.db, slice, dimension, await groupsIn(loop.app.db, slice, dimension));

    expect(await by("channel")).toMatchObject([
      { name: "private", questions: 2, satisfaction: undefined },
      { name: "slack:C1", questions: 1, satisfaction: { rate: 1, n: 1 } },
    ]);
    expect(await by("model")).toMatchObject([
      { name: "none", questions: 2 },
      { name: "openai/a", questions: 1 },
    ]);
  });
});
