// Signed as standardwebhooks.com lays down, so that a receiver can use one of its libraries.
import { createHmac, randomUUID } from "node:crypto";
import type { App } from "../../app.ts";
import { KbError, messageOf } from "../../errors.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { after, before, DAY, MINUTE } from "../time.ts";

const TIMEOUT_MS = 10_000;
/** The waits between attempts: about 15 hours in all. */
const RETRY_MINUTES = [1, 5, 30, 120, 720];
const KEPT_MS = 30 * DAY;
const TEST = "alert.test";

interface Delivery {
  id: string;
  body: string;
}

type WebhookDeps = Pick<App, "db" | "config" | "log">;

const deliveryOf = (type: string, data: object, now: Date): Delivery => ({
  id: randomUUID(),
  body: JSON.stringify({ type, timestamp: now, data }),
});

export async function queueWebhook(tx: Queryable, type: string, data: object, now: Date): Promise<void> {
  const { id, body } = deliveryOf(type, data, now);
  await tx.query(
    sql`insert into footnote.webhook_deliveries (id, body, due_at, created_at) values (${id}, ${body}, ${now}, ${now})`,
  );
}

/** Sends what is due, in order: a recovery never overtakes its alert. */
export async function deliverWebhooks({ db, config, log }: WebhookDeps, now: Date): Promise<void> {
  if (!config.alerts.webhookUrl) return;
  await db.query(sql`delete from footnote.webhook_deliveries where created_at < ${before(now, KEPT_MS)}`);
  for (;;) {
    const [delivery] = await db.query<Delivery & { attempts: number }>(sql`
      update footnote.webhook_deliveries set attempts = attempts + 1, due_at = ${after(now, MINUTE)}
      where due_at <= ${now}
        and id = (select id from footnote.webhook_deliveries where due_at is not null order by created_at, id limit 1)
      returning id, body, attempts`);
    if (!delivery) return;
    try {
      await send(config, delivery, now);
      await db.query(sql`
        update footnote.webhook_deliveries set delivered_at = ${now}, due_at = null, failure = null where id = ${delivery.id}`);
    } catch (error) {
      const wait = RETRY_MINUTES[delivery.attempts - 1];
      log.warn(
        { delivery: delivery.id, attempts: delivery.attempts, err: error },
        wait ? "webhook failed" : "webhook given up",
      );
      await db.query(sql`
        update footnote.webhook_deliveries set failure = ${messageOf(error)}, due_at = ${wait && after(now, wait * MINUTE)}
        where id = ${delivery.id}`);
    }
  }
}

/** Those that have failed so far. One with no next attempt has been given up. */
export function failedWebhooks(db: Queryable): Promise<{ id: string; failure: string; nextAttemptAt: Date | null }[]> {
  return db.query(sql`
    select id, failure, due_at as "nextAttemptAt" from footnote.webhook_deliveries
    where failure is not null and body::json ->> 'type' <> ${TEST} order by created_at`);
}

export function testWebhook(config: App["config"], now: Date): Promise<void> {
  return send(config, deliveryOf(TEST, {}, now), now);
}

/** The same, but it is listed among the deliveries, and a failure is a result. It is not tried again. */
export async function deliverTest({ db, config }: WebhookDeps, now: Date): Promise<{ failure: string | undefined }> {
  const delivery = deliveryOf(TEST, {}, now);
  const failure = await send(config, delivery, now).then(
    () => undefined,
    (error) => {
      if (error instanceof KbError && error.code === "fetch") return error.message;
      throw error;
    },
  );
  await db.query(sql`
    insert into footnote.webhook_deliveries (id, body, attempts, failure, delivered_at, created_at)
    values (${delivery.id}, ${delivery.body}, 1, ${failure}, ${failure ? null : now}, ${now})`);
  return { failure };
}

async function send({ alerts, secrets }: App["config"], { id, body }: Delivery, now: Date): Promise<void> {
  const [url, secret] = [alerts.webhookUrl, secrets.alertWebhook];
  if (!url || !secret)
    throw new KbError("config", "There is no webhook. Set KB_ALERT_WEBHOOK_URL and KB_ALERT_WEBHOOK_SECRET.");
  const timestamp = String(Math.floor(now.getTime() / 1000));
  const key = secret.startsWith("whsec_") ? Buffer.from(secret.slice("whsec_".length), "base64") : secret;
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  const response = await fetch(url, {
    method: "POST",
    headers: {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": timestamp,
      "webhook-signature": `v1,${signature}`,
    },
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error) => {
    // The error's own message may hold the URL, which is often a secret.
    const why =
      error.name === "TimeoutError" ? "it did not reply in time" : (error.cause?.code ?? "the request failed");
    throw new KbError("fetch", `The webhook could not be reached: ${why}.`);
  });
  await response.body?.cancel();
  if (!response.ok) throw new KbError("fetch", `The webhook replied with status ${response.status}.`);
}
