import { beforeEach, describe, expect, test } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { listActions } from "../../../src/access/audit.ts";
import { answer } from "../../../src/answer/answer.ts";
import { readPromptFile } from "../../../src/answer/prompts/file.ts";
import { importPrompts, showPrompts } from "../../../src/answer/prompts/library.ts";
import { armOf } from "../../../src/answer/variants/assign.ts";
import { pinVariant } from "../../../src/answer/variants/set-up.ts";
import { buildDigest } from "../../../src/quality/digest/digest.ts";
import { digestText } from "../../../src/quality/digest/text.ts";
import { findExperiment } from "../../../src/quality/experiments/experiment.ts";
import { startExperiment, stopExperiment, widenExperiment } from "../../../src/quality/experiments/lifecycle.ts";
import { reportOn } from "../../../src/quality/experiments/report.ts";
import { revertShipment, shipExperiment } from "../../../src/quality/experiments/ship.ts";
import { watchExperiments } from "../../../src/quality/experiments/watch.ts";
import { sql } from "../../../src/store/database.ts";
import { GUESTS, PARKING, TEAM, useLoop } from "../loop.ts";
import { day, designOf, observation, START, store, TWO, voters } from "./traffic.ts";

const loop = useLoop();
const ADMIN = { id: "slack:@UADMIN", name: "An admin" };
// These tests ask no question of it, so the model is never called.
const KEYED = { OPENAI_API_KEY: "key", KB_LLM_BASE_URL: "http://127.0.0.1:9/v1" };
const TELLING = { access: { admins: ["UADMIN", "not an id"] }, alerts: { channel: "slack:C1" } };

const start = (design: object = {}, app = loop.app) => startExperiment(app, ADMIN, designOf(design), START);
const watch = (days: number, app = loop.with(TELLING)) => watchExperiments(app, async () => TEAM, day(days));
const current = () => findExperiment(loop.app.db);
const actions = async () => (await listActions(loop.app.db, { limit: 50 })).items.map(({ action }) => action).reverse();
const BETTER = [...voters("control", 80, 40), ...voters("new", 80, 60)];

beforeEach(() =>
  loop.app.db.transaction((tx) =>
    tx.script(`delete from footnote.answers; delete from footnote.experiments; delete from footnote.prompt_activations;
      delete from footnote.audit_log`),
  ),
);

async function variantFor(origin: { surface: string; asker?: string }, options = {}) {
  const { id } = await answer({ text: PARKING, history: [], audience: OPERATOR, origin }, loop.app, options);
  const [{ variant }] = await loop.app.db.query(sql`select variant from footnote.answers where id = ${id}`);
  return variant;
}

describe("taking part", () => {
  test("a person has the same variant on every surface, and programs and chosen variants have none", async () => {
    const { design } = await start({ stages: [100] });
    for (const asker of ["slack:@U1", "slack:@U2", "discord:@3"]) {
      const { name } = armOf({ ...design, percent: 100 }, asker) ?? {};
      for (const surface of ["slack", "discord", "console"]) expect(await variantFor({ surface, asker })).toBe(name);
    }
    const asker = "slack:@U1";
    for (const surface of ["eval", "api", "mcp"]) expect(await variantFor({ surface, asker })).toBeNull();
    expect(await variantFor({ surface: "cli" })).toBeNull();
    expect(await variantFor({ surface: "console", asker }, { variant: { passages: 2 } })).toBeNull();
    await stopExperiment(loop.app.db, ADMIN, "trial", day(1));
    expect(await variantFor({ surface: "slack", asker })).toBeNull();
  });

  test("a variant whose key this process lacks is answered as in production, and counts as failing", async () => {
    const variants = [
      { name: "control", weight: 0.001 },
      { name: "new", provider: "openai", weight: 1000 },
    ];
    const experiment = await start(
      { variants, stages: [100], maxDays: 365 },
      loop.with({}, { ...KEYED, KB_LLM_PROVIDER: "none" }),
    );
    expect((await loop.ask(PARKING)).outcome.text).toContain("40 euros");
    await loop.app.db.query(sql`update footnote.answers set asked_at = ${day(1)}`);
    expect((await reportOn(loop.app.db, experiment, day(2))).arms[1]?.measures.failures?.mean).toBe(1);
  });

  test("an experiment that can't run is refused at its start", async () => {
    const trying = (variant: object) => ({ variants: [TWO[0], { name: "new", ...variant }] });
    await expect(start(trying({ provider: "anthropic" }))).rejects.toThrow(/new can't be used. ANTHROPIC_API_KEY/);
    await expect(start(trying({ prompts: "nothing" }))).rejects.toThrow("No prompts have the name");
    await expect(start(trying({ prompts: "built-in" }))).rejects.toThrow("has no language model");
    const capped = loop.with({ llm: { inputPrice: 1, outputPrice: 2 }, limits: { dailyCost: 5 } }, KEYED);
    await expect(start(trying({ model: "large" }), capped)).rejects.toThrow("needs an inputPrice");
    await start();
    await expect(start({ name: "second" })).rejects.toThrow("one experiment runs at a time");
    await stopExperiment(loop.app.db, ADMIN, undefined, day(1));
    await expect(start()).rejects.toThrow("another name");
  });
});

test("the report reads votes, costs and the judge's random sample, and no other judgement", async () => {
  const experiment = await start();
  const judged = (groundedness: number) => ({ groundedness, score: groundedness * 0.8 });
  await store(loop.app.db, experiment, [...voters("control", 6, 3, judged(1)), ...voters("new", 6, 6, judged(1))]);
  await store(loop.app.db, experiment, voters("new", 2, 0, judged(0)), { sampled: false });
  await store(loop.app.db, experiment, [observation("slack:@new5", null, { satisfaction: 0, at: day(-1) })]);
  const { arms } = await reportOn(loop.app.db, experiment, day(2));
  expect(arms[1]).toMatchObject({ people: 6, questions: 8, up: 6, down: 2, judged: 6, cost: expect.closeTo(0.08) });
  expect(arms[1]?.measures).toMatchObject({
    satisfaction: { mean: expect.closeTo(5 / 6) },
    groundedness: { mean: 1 },
    score: { mean: expect.closeTo(0.8) },
  });
  expect(arms[1]?.ownChange).toMatchObject({ better: 1, worse: 0 });
});

describe("the roll-out", () => {
  test("goes through 5, 25, 50 and 100%, a day each, and not after a day on which nobody asked", async () => {
    const experiment = await start();
    const seen = [];
    for (const days of [0.5, 1, 2, 3, 4, 5]) {
      if (days !== 2) await store(loop.app.db, experiment, [observation("slack:@U1", "new", { at: day(days - 0.1) })]);
      await Promise.all([watch(days), watch(days)]);
      seen.push((await current()).percent);
    }
    expect(seen).toEqual([5, 25, 25, 50, 100, 100]);
    expect(await actions()).toEqual(["experiment.start", ...Array(3).fill("experiment.widen")]);
    await expect(widenExperiment(loop.app.db, ADMIN, "trial", day(6))).rejects.toThrow("its last stage");
  });

  test("is rolled back by a guard though the chat is down, and everyone who should know is told once", async () => {
    await store(loop.app.db, await start({ stages: [100] }), [...voters("control", 20, 18), ...voters("new", 20, 5)]);
    await expect(
      watchExperiments(loop.with(TELLING), () => Promise.reject(new Error("down")), day(2)),
    ).rejects.toThrow();
    expect(await current()).toMatchObject({ state: "rolled-back", reason: expect.stringContaining("25.0%") });
    expect(await variantFor({ surface: "slack", asker: "slack:@U1" })).toBeNull();

    await Promise.all([watch(2.1), watch(2.2)]);
    expect(
      await loop.app.db.query(sql`select channel from footnote.announcements order by channel like '%@%'`),
    ).toEqual([{ channel: "slack:C1" }, { channel: "slack:@UADMIN" }]);
    expect((await loop.announced())[0]).toMatch(/trial was rolled back.*25\.0%.*against 90\.0%/);
    expect(await actions()).toEqual(["experiment.start", "experiment.roll-back"]);
  });

  test("is rolled back by the team's own alert, if it is new and the variant is behind on its metric", async () => {
    await store(loop.app.db, await start(), [...voters("control", 20, 14), ...voters("new", 20, 12)]);
    const raise = (rule: string, at: Date) =>
      loop.app.db.query(sql`
        insert into footnote.alerts values (${rule}, true, ${at}) on conflict (rule) do update set fired_at = ${at}`);
    const hooked = loop.with({ alerts: { webhookUrl: "http://127.0.0.1:9/" } }, { KB_ALERT_WEBHOOK_SECRET: "secret" });
    await raise("satisfaction", day(-1));
    await raise("latency-p95", day(1));
    await watch(2, hooked);
    expect((await current()).state).toBe("running");
    await raise("satisfaction", day(2));
    await watch(3, hooked);
    expect((await current()).reason).toContain("The alert satisfaction was raised");
    const [{ body }] = await loop.app.db.query(sql`select body from footnote.webhook_deliveries`);
    expect(JSON.parse(body)).toMatchObject({ type: "experiment.rolled_back", data: { experiment: "trial" } });
  });
});

describe("shipping", () => {
  test("puts the winner's model, prices, prompts and retrieval into production, until it is reverted", async () => {
    const app = loop.with({ llm: { model: "large", inputPrice: 10, outputPrice: 30 } }, KEYED);
    const { prompts } = await importPrompts(
      app.db,
      ADMIN,
      readPromptFile("name: short\nprompts: {draft: Be brief.}", "f"),
    );
    const winner = { model: "small", inputPrice: 1, outputPrice: 3, passages: 4 };
    const experiment = await start({ variants: [TWO[0], { name: "new", ...winner, prompts: "short" }] }, app);
    await importPrompts(app.db, ADMIN, readPromptFile("name: short\nprompts: {draft: Never tried.}", "f"));
    const before = await pinVariant(app);
    await store(app.db, experiment, BETTER);

    await watch(8);
    expect((await loop.announced()).at(-1)).toMatch(/Ship new.*\n\nEnd it with `kb experiment ship trial`/);
    expect(await shipExperiment(app, ADMIN, {}, day(8))).toMatchObject({ state: "shipped", winner: "new" });
    expect(await pinVariant(app)).toMatchObject({ ...winner, prompts: prompts.version });
    expect(await pinVariant(loop.with({ llm: { model: "newer" } }, KEYED))).toMatchObject({
      model: "newer",
      passages: 4,
    });

    await start({ name: "next", variants: [TWO[0], { name: "new", vectors: false }] }, app);
    await expect(revertShipment(app.db, ADMIN)).rejects.toThrow("would change the control");
    await shipExperiment(app, ADMIN, { force: true }, day(9));
    expect(await pinVariant(app)).toMatchObject(winner);
    expect((await revertShipment(app.db, ADMIN)).name).toBe("next");
    expect((await showPrompts(app.db)).name).toBe("short");
    expect((await revertShipment(app.db, ADMIN)).name).toBe("trial");
    expect(await pinVariant(app)).toEqual(before);
    await expect(revertShipment(app.db, ADMIN)).rejects.toThrow("nothing to revert");
  });

  test("what the report doesn't recommend takes force", async () => {
    await start();
    await expect(shipExperiment(loop.app, ADMIN, {}, day(1))).rejects.toThrow(/The report says wait.*--force/);
    await expect(shipExperiment(loop.app, ADMIN, { variant: "control", force: true }, day(1))).rejects.toThrow(
      "Name the",
    );
    expect((await shipExperiment(loop.app, ADMIN, { force: true }, day(1))).winner).toBe("new");
  });
});

test("the digest has the week's experiment, but not for guests", async () => {
  await store(loop.app.db, await start(), BETTER);
  const text = async (viewer: typeof TEAM, days: number) => digestText(await buildDigest(loop.app, viewer, day(days)));
  expect(await text(TEAM, 7)).toMatch(
    /Experiment trial[\s\S]+new: 80 people, 80 questions, votes in favour 75\.0%[\s\S]+Ship new/,
  );
  expect(await text(GUESTS, 7)).not.toContain("Experiment");
  await stopExperiment(loop.app.db, ADMIN, "trial", day(8));
  expect(await text(TEAM, 16)).not.toContain("Experiment");
});
