// The sweep that runs a roll-out: back if a guard alerts, and otherwise wider when a stage has had its time.
import { type Actor, recordAction } from "../../access/audit.ts";
import type { App } from "../../app.ts";
import type { Metric } from "../../config/quality.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { tellAdmins } from "../alerts/tell-admins.ts";
import { queueWebhook } from "../alerts/webhook.ts";
import type { AudienceOf } from "../announcements.ts";
import { inline } from "../inline.ts";
import { IN_PRODUCTION } from "../records.ts";
import { before, DAY, HOUR } from "../time.ts";
import { changeExperiment, type Experiment, listExperiments, nextStage } from "./experiment.ts";
import { widen } from "./lifecycle.ts";
import type { MeasureName } from "./measures.ts";
import { type Report, reportOn } from "./report.ts";
import { summaryText } from "./text.ts";

type WatchDeps = Pick<App, "db" | "config" | "log">;

const ROLL_OUT: Actor = { id: "system:roll-out", name: "the roll-out" };
/** How long the news of a roll-back is tried again, while its channel can't be reached. */
const NEWS_MS = DAY;
const LONGEST_REASON = 600;

/** The guard that watches the same thing as one of the team's own alerts. */
const GUARD_OF: Partial<Record<Metric, MeasureName>> = {
  satisfaction: "satisfaction",
  groundedness: "groundedness",
  answered: "answered",
  refused: "answered",
  "latency-p50": "latency",
  "latency-p95": "latency",
  cost: "cost",
  "cost-per-question": "cost",
};

export async function watchExperiments(deps: WatchDeps, audienceOf: AudienceOf, now: Date): Promise<void> {
  const [running] = await listExperiments(deps.db, sql`state = 'running'`);
  if (running) await steer(deps, audienceOf, await reportOn(deps.db, running, now), now);

  // Apart from the roll-back itself, which must not wait for a chat.
  const lately = sql`state = 'rolled-back' and ended_at > ${before(now, NEWS_MS)}`;
  for (const { id, name, percent, reason } of await listExperiments(deps.db, lately)) {
    const news = `🚨 **The experiment ${inline(name)} was rolled back at ${percent}%.**`;
    const markdown = `${news} ${inline(reason ?? "", LONGEST_REASON)} Everyone is answered as before it.`;
    await tellAdmins(deps, audienceOf, `experiment/${id}/rolled-back`, markdown);
  }
}

async function steer(deps: WatchDeps, audienceOf: AudienceOf, report: Report, now: Date): Promise<void> {
  const { experiment, guards, recommendation } = report;
  const reason = guards.find(({ state }) => state === "breached")?.summary ?? (await teamAlert(deps, report));
  if (reason) return rollBack(deps, experiment, reason, now);

  // What is not going to be shipped is not given to more people.
  if (recommendation.action !== "keep" && (await isStageOver(deps.db, experiment, now))) {
    await deps.db.transaction((tx) => widen(tx, ROLL_OUT, experiment, now));
  }
  if (recommendation.action === "wait") return;
  const command = `kb experiment ${recommendation.action === "ship" ? "ship" : "stop"} ${experiment.name}`;
  const markdown = `${summaryText(report)}\n\nEnd it with \`${command}\`.`;
  await tellAdmins(deps, audienceOf, `experiment/${experiment.id}/${recommendation.action}`, markdown);
}

/** An alert on a guard's metric that was raised during the experiment, while a variant is behind the control on it. */
async function teamAlert({ db, config }: WatchDeps, { experiment, guards }: Report): Promise<string | undefined> {
  const raised = await db.query<{ rule: string }>(
    sql`select rule from footnote.alerts where firing and fired_at > ${experiment.startedAt}`,
  );
  for (const rule of config.alerts.rules.filter(({ name }) => raised.some((alert) => alert.rule === name))) {
    const suspect = guards.find(({ metric, behind }) => behind && metric === GUARD_OF[rule.metric]);
    if (suspect) return `The alert ${rule.name} was raised. ${suspect.summary}`;
  }
  return undefined;
}

async function rollBack(
  { db, config, log }: WatchDeps,
  experiment: Experiment,
  reason: string,
  now: Date,
): Promise<void> {
  const { name, percent } = experiment;
  await db.transaction(async (tx) => {
    if (!(await changeExperiment(tx, experiment, sql`state = 'rolled-back', ended_at = ${now}, reason = ${reason}`)))
      return;
    log.warn({ experiment: name, percent, reason }, "experiment rolled back");
    await recordAction(tx, ROLL_OUT, "experiment.roll-back", name, { percent, reason });
    if (config.alerts.webhookUrl)
      await queueWebhook(tx, "experiment.rolled_back", { experiment: name, percent, reason }, now);
  });
}

/** A stage in which nobody asked anything, such as a weekend, has tested nothing. */
async function isStageOver(db: Queryable, experiment: Experiment, now: Date): Promise<boolean> {
  const { design, widenedAt } = experiment;
  if (!nextStage(experiment) || widenedAt > before(now, design.stageHours * HOUR)) return false;
  const asked = await db.query(sql`
    select 1 from footnote.answers a where asked_at >= ${widenedAt} and asker is not null and ${IN_PRODUCTION} limit 1`);
  return asked.length > 0;
}
