import { randomUUID } from "node:crypto";
import type { App } from "../../app.ts";
import type { AlertRule } from "../../config/quality.ts";
import { type Queryable, sql, takeTurn } from "../../store/database.ts";
import { type AudienceOf, announce } from "../announcements.ts";
import { inline } from "../inline.ts";
import { before, HOUR } from "../time.ts";
import { type Reading, readRule } from "./readings.ts";
import { queueWebhook } from "./webhook.ts";

export type AlertDeps = Pick<App, "db" | "config" | "log">;

export interface AlertStatus extends Pick<Reading, "rule" | "severity" | "state" | "summary" | "value"> {
  /** When the alert was raised, if it has not ended. */
  firingSince: Date | undefined;
}

export type Standing = Omit<AlertStatus, "firingSince"> & Partial<Pick<AlertRule, "coolDownHours">>;

const LONGEST_SUMMARY = 1_500;
const SIGNS = { info: "ℹ️", warning: "⚠️", critical: "🚨" };

/** Where each rule stands. It raises nothing. */
export async function alertStatuses({ db, config }: AlertDeps, now: Date): Promise<AlertStatus[]> {
  const firing = await db.query<{ rule: string; since: Date }>(
    sql`select rule, fired_at as since from footnote.alerts where firing`,
  );
  const readings: Omit<AlertStatus, "firingSince">[] = [];
  for (const rule of config.alerts.rules) readings.push(await readRule(db, rule, now));
  readings.push(...(await suiteStandings({ db, config })));
  return readings.map((reading) => ({
    ...reading,
    firingSince: firing.find(({ rule }) => rule === reading.rule)?.since,
  }));
}

/** How the last run of each scheduled suite went. */
async function suiteStandings({ db, config }: Pick<AlertDeps, "db" | "config">): Promise<Standing[]> {
  const rows = await db.query<{ standing: Standing }>(sql`
    select standing from footnote.eval_schedules
    where standing is not null and suite = any(${config.evals.schedules.map(({ suite }) => suite)}) order by suite`);
  return rows.map(({ standing }) => standing);
}

export async function checkAlerts(deps: AlertDeps, audienceOf: AudienceOf, now: Date): Promise<void> {
  for (const rule of deps.config.alerts.rules) {
    await tellOfChange(
      deps,
      audienceOf,
      { ...(await readRule(deps.db, rule, now)), coolDownHours: rule.coolDownHours },
      now,
    );
  }
  // A suite's alert that could not be told when it ran is told now.
  for (const standing of await suiteStandings(deps)) await tellOfChange(deps, audienceOf, standing, now);
}

/** Tells once that a rule is breached, and once that it has recovered. All else of `standing` goes to the webhook. */
export async function tellOfChange(
  deps: AlertDeps,
  audienceOf: AudienceOf,
  standing: Standing,
  now: Date,
): Promise<void> {
  const { db, config, log } = deps;
  const { state, coolDownHours: _coolDown, ...data } = standing;
  if (state === "unknown" || !(await isChange(db, standing, now))) return;
  const channel = await alertChannel(deps, audienceOf);
  await db.transaction(async (tx) => {
    await takeTurn(tx, "footnote.alerts");
    if (!(await isChange(tx, standing, now))) return;
    const firing = state === "breached";
    await tx.query(sql`
      insert into footnote.alerts as old (rule, firing, fired_at) values (${data.rule}, ${firing}, ${now})
      on conflict (rule) do update set firing = ${firing}, fired_at = case when ${firing} then ${now} else old.fired_at end`);
    log[firing ? "warn" : "info"]({ rule: data.rule, value: data.value }, firing ? "alert" : "alert ended");
    if (channel) await announce(tx, { key: `alert/${randomUUID()}`, to: { channel }, markdown: alertText(standing) });
    if (config.alerts.webhookUrl) await queueWebhook(tx, firing ? "alert.firing" : "alert.recovered", data, now);
  });
}

/** A figure that hovers at its limit raises one alert in each cool-down. */
async function isChange(db: Queryable, { rule, state, coolDownHours = 0 }: Standing, now: Date): Promise<boolean> {
  const [last] = await db.query<{ firing: boolean; firedAt: Date }>(sql`
    select firing, fired_at as "firedAt" from footnote.alerts where rule = ${rule}`);
  if (state === "ok") return last?.firing ?? false;
  return !last || (!last.firing && last.firedAt <= before(now, coolDownHours * HOUR));
}

/** The figures are the whole team's, so they go to no channel that outsiders read. */
export async function alertChannel({ config, log }: AlertDeps, audienceOf: AudienceOf): Promise<string | undefined> {
  const channel = config.alerts.channel ?? config.digest.channel;
  if (!channel) return undefined;
  try {
    if ((await audienceOf(channel)).clearance !== "public") return channel;
    log.warn({ channel }, "alert not posted: people outside the team read this channel");
  } catch (error) {
    // With nowhere else to go the alert waits for the channel. A webhook must not wait with it.
    if (!config.alerts.webhookUrl) throw error;
    log.warn({ channel, err: error }, "alert not posted");
  }
  return undefined;
}

function alertText({ rule, severity, state, summary }: Standing): string {
  const heading =
    state === "breached"
      ? `${SIGNS[severity]} **Alert (${severity}): ${inline(rule)}.**`
      : `✅ **Recovered: ${inline(rule)}.**`;
  return `${heading} ${inline(summary, LONGEST_SUMMARY)}`;
}
