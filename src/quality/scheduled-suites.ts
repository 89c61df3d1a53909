import { CronExpressionParser } from "cron-parser";
import type { App } from "../app.ts";
import type { SuiteSchedule } from "../config/quality.ts";
import { KbError } from "../errors.ts";
import { stateText } from "../evals/reports/run-outline.ts";
import type { Run } from "../evals/runs/run.ts";
import { runSuite } from "../evals/runs/run-suite.ts";
import { readSuite } from "../evals/suites/suite.ts";
import { createNotices } from "../runtime/notices.ts";
import { type Queryable, sql } from "../store/database.ts";
import { type Standing, tellOfChange } from "./alerts/alerts.ts";
import type { QualityOptions } from "./jobs.ts";

/** Several of a run's heartbeats. */
const LEASE = sql`now() + interval '2 minutes'`;
/** People are asking questions of the same models meanwhile. */
const MOST_AT_ONCE = 2;

interface Finding {
  passed: boolean;
  summary: string;
  run?: Run;
}

/** Runs each suite whose time has come, once among all workers, and alerts when one fails or passes again. */
export async function runDueSuites(app: App, { audienceOf, signal }: QualityOptions, now: Date): Promise<void> {
  const { db, config } = app;
  for (const schedule of config.evals.schedules) {
    if (signal.aborted) return;
    const { suite, cron, severity } = schedule;
    const due = CronExpressionParser.parse(cron, { currentDate: now, tz: config.digest.timeZone }).prev().toDate();
    const claimed = await claim(db, suite, due);
    if (!claimed) continue;

    const { passed, summary, run } = await runOnce(schedule, claimed.wasLeft, app, signal);
    if (run?.state === "interrupted" && signal.aborted) {
      await db.query(sql`update footnote.eval_schedules set leased_until = now() where suite = ${suite}`);
      return;
    }
    const details = { metric: "suite", value: run?.summary[0]?.passRate?.rate, run: run?.id, gates: run?.gates };
    const standing: Standing = {
      rule: `suite ${suite}`,
      severity,
      state: passed ? "ok" : "breached",
      summary,
      ...details,
    };
    await db.query(sql`
      update footnote.eval_schedules set done_until = ${due}, leased_until = null, standing = ${JSON.stringify(standing)}
      where suite = ${suite}`);
    await tellOfChange(app, audienceOf, standing, now);
  }
}

/** A suite that is new to the schedule runs at once, which shows that it can, and gives later runs one to compare with. */
async function claim(db: Queryable, suite: string, due: Date): Promise<{ wasLeft: boolean } | undefined> {
  const [claimed] = await db.query<{ wasLeft: boolean }>(sql`
    with before as (select leased_until from footnote.eval_schedules where suite = ${suite})
    insert into footnote.eval_schedules as held (suite, done_until, leased_until) values (${suite}, 'epoch', ${LEASE})
    on conflict (suite) do update set leased_until = excluded.leased_until
      where held.done_until < ${due} and coalesce(held.leased_until <= now(), true)
    returning exists (select from before where leased_until is not null) as "wasLeft"`);
  return claimed;
}

async function runOnce(
  { suite: path }: SuiteSchedule,
  resume: boolean,
  app: App,
  signal: AbortSignal,
): Promise<Finding> {
  const notices = createNotices((message) => app.log.info({ suite: path }, message));
  const onAlive = (): Promise<unknown> =>
    app.db.query(sql`update footnote.eval_schedules set leased_until = ${LEASE} where suite = ${path}`);
  try {
    const suite = await readSuite(path, notices);
    const concurrency = Math.min(suite.concurrency, MOST_AT_ONCE);
    const run = await runSuite({ ...suite, concurrency }, { ...app, notices }, { resume, signal, onAlive });
    return { passed: run.state === "passed", summary: summaryOf(run), run };
  } catch (error) {
    if (!(error instanceof KbError) || error.code === "database") throw error;
    return { passed: false, summary: `The suite could not be run. ${error.message}` };
  }
}

function summaryOf(run: Run): string {
  const failures = run.gates
    .filter(({ passed }) => !passed)
    .map(({ variant, detail }) => (run.variants.length > 1 ? `${variant}: ${detail}` : detail));
  const state =
    run.state === "interrupted" ? "It was stopped, since one case after another ended in an error." : stateText(run);
  return [`Run ${run.id} of ${run.suite}:`, state, ...failures, `See kb eval show ${run.id}.`].join(" ");
}
