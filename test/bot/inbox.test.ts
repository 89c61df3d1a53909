// Races between processes, which are too narrow to meet in a test of real ones.
import { afterAll, beforeAll, expect, it } from "vitest";
import { createAdapter } from "../../adapters/slack/slack.ts";
import { notice } from "../../src/bot/cards/card.ts";
import { busyMarks } from "../../src/bot/inbox/busy-mark.ts";
import { discard, type Entry, finish, record, releaseAll, take } from "../../src/bot/inbox/inbox.ts";
import { replyTo } from "../../src/bot/inbox/replies.ts";
import { retryAfter } from "../../src/bot/inbox/retries.ts";
import type { Platform } from "../../src/bot/platform.ts";
import { KbError } from "../../src/errors.ts";
import { fakeSlack } from "../fakes/slack/fake-slack.ts";
import { type TestApp, testApp } from "../support/app.ts";

let app: TestApp;
let slack: Awaited<ReturnType<typeof fakeSlack>>;
let platform: Platform;
beforeAll(async () => {
  slack = await fakeSlack();
  app = await testApp(slack.env);
  const adapter = createAdapter(app.config, app.log);
  await adapter.start();
  platform = adapter.platform;
});
afterAll(() => Promise.all([app.close(), slack.close()]));

async function recorded(to: "bot" | "room" = "bot") {
  const [user, channel] = [slack.addPerson(), slack.addChannel()];
  const said = { channel, id: slack.workspace.add({ channel, user, text: "Why?" }).ts };
  const event = { kind: "message" as const, ...said, user, text: "Why?", files: [], at: 0, to };
  const entry = { key: said.id, platform: "slack", queue: "questions" as const, conversation: channel, revision: 0 };
  const { id = "" } = (await record(app.db, { ...entry, event })) ?? {};
  const edit = (change: Partial<typeof event>) =>
    record(app.db, { ...entry, event: { ...event, ...change }, revision: 1 });
  return { id, said, event, edit };
}

it("takes its own post back when another worker has replied meanwhile", async () => {
  const { id, said } = await recorded();
  const first = (await take(app.db, id)) as Entry;
  const post: Platform["post"] = async (...given) => {
    await releaseAll(app.db);
    await replyTo(said, (await take(app.db, id)) as Entry, app.db, platform).show(notice("Second."));
    return platform.post(...given);
  };
  await expect(replyTo(said, first, app.db, { ...platform, post }).show(notice("First."))).rejects.toThrow(
    "taken over",
  );
  expect(slack.thread(said)).toMatchObject([{ text: "Second." }]);
});

it("leaves no busy mark when the worker is done before the gateway has put it on", async () => {
  const { id, said, event } = await recorded();
  const [gateway, worker] = [busyMarks(app.db), busyMarks(app.db)];
  await worker.takeOff(id, event, platform);
  await worker.settle();
  gateway.putOn(id, event, platform);
  await expect.poll(() => slack.busyStates(said).slice(-2)).toEqual([true, false]);
});

it("takes up a message that it had left alone, when an edit adds nothing but the mention", async () => {
  const { id, edit } = await recorded("room");
  await finish(app.db, (await take(app.db, id)) as Entry);
  await edit({ to: "bot" });
  expect(await take(app.db, id)).toMatchObject({ event: { to: "bot" } });
});

it("keeps an edit that came while a worker was deciding to leave the message alone", async () => {
  const { id, edit } = await recorded("room");
  const entry = (await take(app.db, id)) as Entry;
  await edit({ text: "Why not?" });
  await discard(app.db, entry);
  await finish(app.db, entry);
  expect(await take(app.db, id)).toMatchObject({ event: { text: "Why not?" } });
});

const [MINUTE, DAY] = [60_000, 86_400_000];
const [OUTAGE, BUG] = [new KbError("database", "Away."), new Error("Broken.")];

it.each([
  ["a question waits out a short outage", "message", OUTAGE, MINUTE, { counts: false }],
  ["after a long one it gets an apology", "message", OUTAGE, 20 * MINUTE, { counts: true }],
  ["a vote waits longer", "action", OUTAGE, 20 * MINUTE, { counts: false }],
  ["an apology is tried all day", "message", BUG, DAY / 2, { inMs: 10 * MINUTE }],
  ["and then no more", "message", BUG, 2 * DAY, undefined],
])("%s", (_name, kind, error, ageMs, expected) => {
  const retry = retryAfter({ event: { kind }, turns: 30, attempts: 30, ageMs } as Entry, error);
  expect(retry).toEqual(expected && expect.objectContaining(expected));
});
