import type { App } from "../app.ts";
import { createJudge } from "../evals/judge/judge.ts";
import { checkAlerts } from "./alerts/alerts.ts";
import { deliverWebhooks } from "./alerts/webhook.ts";
import type { AudienceOf } from "./announcements.ts";
import { catchUpGaps } from "./catch-up.ts";
import { sendDueDigests } from "./digest/schedule.ts";
import { watchExperiments } from "./experiments/watch.ts";
import { judgeDue } from "./judge/judge-due.ts";
import { applyRetention } from "./privacy/retention.ts";
import { feedQueues } from "./review/feed.ts";
import { runDueSuites } from "./scheduled-suites.ts";
import { HOUR, MINUTE } from "./time.ts";

export interface QualityOptions {
  audienceOf: AudienceOf;
  /** Cuts long sweeps short, for a process that is stopping. */
  signal: AbortSignal;
}

type Sweep = (now: Date) => Promise<unknown>;

/** Every job is a sweep over what is stored. So none delays an answer, and one that is lost or run twice does no harm. */
export async function startQuality(app: App, { audienceOf, signal }: QualityOptions): Promise<void> {
  const judge = createJudge(app);
  // The slow work has a queue of its own, so that a digest or an alert never waits for a model.
  await every(app, "quality-slow", MINUTE, {
    judge: (now) => judgeDue(app, judge, now, signal),
    gaps: (now) => catchUpGaps(app, now, signal),
  });
  await every(app, "quality", MINUTE, {
    queues: (now) => feedQueues(app, now),
    digest: (now) => sendDueDigests(app, audienceOf, now),
    webhooks: (now) => deliverWebhooks(app, now),
  });
  await every(app, "quality-alerts", 10 * MINUTE, {
    alerts: (now) => checkAlerts(app, audienceOf, now),
    experiments: (now) => watchExperiments(app, audienceOf, now),
  });
  if (app.config.evals.schedules.length > 0)
    await every(app, "quality-evals", MINUTE, { suites: (now) => runDueSuites(app, { audienceOf, signal }, now) });
  await every(app, "quality-retention", HOUR, { retention: (now) => applyRetention(app, now) });
}

async function every({ jobs, log }: App, name: string, everyMs: number, sweeps: Record<string, Sweep>): Promise<void> {
  const queue = jobs.queue<object>(name);
  await queue.work(async () => {
    for (const [sweep, run] of Object.entries(sweeps)) {
      await run(new Date()).catch((err) => log.error({ sweep, err }, "sweep failed"));
    }
  });
  await queue.repeat("sweep", everyMs, {});
}
