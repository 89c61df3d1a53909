import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { alertStatuses, checkAlerts } from "../../src/quality/alerts/alerts.ts";
import { deliverWebhooks, failedWebhooks } from "../../src/quality/alerts/webhook.ts";
import { after, before, DAY, HOUR, MINUTE } from "../../src/quality/time.ts";
import { GUESTS, TEAM, useLoop } from "./loop.ts";

const loop = useLoop();
const NOW = new Date("2026-12-14T09:00Z");
const [at, earlier] = [before(NOW, MINUTE), before(NOW, 10 * DAY)];
const SLOW = { name: "slow", metric: "latency-p95", above: 1000, windowHours: 1, minSample: 2, coolDownHours: 6 };

const states = async () =>
  Object.fromEntries((await alertStatuses(loop.app, NOW)).map(({ rule, state }) => [rule, state]));

test("the default rules are breached at exactly their limits", async () => {
  await loop.seed(40, { at: earlier, ms: 1000, cost: 0.02, vote: "up", scores: { adherence: true } });
  const recent = { at, ms: 1250, cost: 0.03, question: "When is the merger?" };
  await loop.seed(38, { ...recent, vote: "up", scores: { adherence: true } });
  await loop.seed(2, { ...recent, vote: "down", scores: { adherence: false } });
  expect(Object.values(await states())).toEqual(Array(5).fill("breached"));
});

test("they hold just short of their limits, and are unknown with too small a sample", async () => {
  await loop.seed(40, { at: earlier, ms: 1000, cost: 0.02, vote: "up", scores: { adherence: true } });
  await loop.seed(28, { at, ms: 1240, cost: 0.029, vote: "up", scores: { adherence: true } });
  await loop.seed(1, { at, ms: 1240, cost: 0.029, vote: "down", scores: { adherence: false } });
  expect(Object.values(await states())).toEqual(Array(5).fill("unknown"));
  await loop.seed(1, { at, ms: 1240, cost: 0.029, vote: "up", scores: { adherence: true } });
  expect(Object.values(await states())).toEqual(Array(5).fill("ok"));
});

test("an alert is told once, recovers once, and does not come back within its cool-down", async () => {
  const app = loop.with({ alerts: { channel: "slack:C1", rules: [SLOW] } });
  const told = [];
  for (const [hour, ms] of [
    [0, 2000],
    [1, 2000],
    [2, 500],
    [3, 2000],
    [4, 500],
    [6, 2000],
  ]) {
    await loop.seed(2, { at: after(at, hour * HOUR), ms });
    await Promise.all([1, 2].map(() => checkAlerts(app, async () => TEAM, after(NOW, hour * HOUR))));
    told.push((await loop.announced()).length);
  }
  expect(told).toEqual([1, 1, 2, 2, 2, 3]);
  expect((await loop.announced()).slice(0, 2)).toEqual([
    "⚠️ **Alert (warning): slow.** p95 latency is 2.0 s over the last hour (n = 2), against a limit of 1.0 s.",
    "✅ **Recovered: slow.** p95 latency is 500 ms over the last hour (n = 2), against a limit of 1.0 s.",
  ]);
});

test("a webhook is signed, and is tried again under the same id; a channel with guests gets nothing", async () => {
  const received: { headers: IncomingHttpHeaders; body: string }[] = [];
  const server = createServer(async (request, response) => {
    received.push({ headers: request.headers, body: await text(request) });
    response.writeHead(received.length === 1 ? 503 : 204).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const webhookUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`;
  const app = loop.with(
    { alerts: { channel: "slack:C2", webhookUrl, rules: [SLOW] } },
    { KB_ALERT_WEBHOOK_SECRET: `whsec_${btoa("a secret")}` },
  );

  await loop.seed(2, { at, ms: 2000 });
  await checkAlerts(app, async () => GUESTS, NOW);
  for (const _ of [1, 2]) await deliverWebhooks(app, NOW);
  expect(await failedWebhooks(app.db)).toMatchObject([{ failure: "The webhook replied with status 503." }]);
  for (const minutes of [1, 60]) await deliverWebhooks(app, after(NOW, minutes * MINUTE));

  expect(received).toHaveLength(2);
  const [first, { headers, body }] = received;
  const signed = `${first.headers["webhook-id"]}.${NOW.getTime() / 1000 + 60}.${body}`;
  expect(headers["webhook-signature"]).toBe(`v1,${createHmac("sha256", "a secret").update(signed).digest("base64")}`);
  expect(JSON.parse(body)).toMatchObject({ type: "alert.firing", data: { rule: "slow", value: 2000, n: 2 } });
  expect(await loop.announced()).toEqual([]);
});

test.each([
  [{ rules: [{ metric: "refused" }] }, "must have one of above, below, up and down"],
  [{ rules: [{ metric: "refused", up: "a lot" }] }, "5 points"],
  [{ rules: [SLOW, SLOW] }, "a name of their own"],
  [{ webhookUrl: "http://127.0.0.1/hook" }, "KB_ALERT_WEBHOOK_SECRET"],
])("refuses the setting %j", (alerts, message) => {
  expect(() => loop.with({ alerts })).toThrow(message);
});
