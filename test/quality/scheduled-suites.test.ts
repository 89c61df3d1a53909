import { describe, expect, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { listRuns } from "../../src/evals/runs/read.ts";
import { alertStatuses, checkAlerts } from "../../src/quality/alerts/alerts.ts";
import { runDueSuites } from "../../src/quality/scheduled-suites.ts";
import { sql } from "../../src/store/database.ts";
import { suiteFile } from "../evals/runs/suites.ts";
import { FORMS } from "../support/servers.ts";
import { HANDBOOK, PARKING, TEAM, useLoop } from "./loop.ts";

const CASE = { id: "*parking*", question: PARKING, contains: "40" };
const options = { audienceOf: async () => TEAM, signal: new AbortController().signal };
const at = (time: string) => new Date(`2026-12-${time}Z`);

describe.each(FORMS)("on the %s store", (form) => {
  const loop = useLoop(form);
  const scheduling = (suite: string) =>
    loop.with(
      {
        evals: { schedules: [{ suite, cron: "0 6 * * *" }] },
        digest: { timeZone: "Europe/Berlin" },
        alerts: { channel: "slack:C1", webhookUrl: "http://127.0.0.1/never-sent", rules: [] },
      },
      { KB_ALERT_WEBHOOK_SECRET: "a-secret-for-the-test-only" },
    );
  const states = async (suite: string) =>
    (await listRuns(loop.app.db, OPERATOR, { limit: 9, suite })).items.map(({ state }) => state).reverse();

  test("a suite runs once at each time among two workers, alerts once, and recovers", async () => {
    const app = scheduling(suiteFile({ name: "nightly", cases: [CASE], gates: { noRegression: "previous" } }));
    const sweep = (time: string) => Promise.all([1, 2].map(() => runDueSuites(app, options, at(time))));
    await sweep("14T12:00");
    await app.add("handbook.md", HANDBOOK.replace("40", "45"));
    for (const time of ["15T04:59", "15T05:01", "15T23:00", "19T12:00"]) await sweep(time);
    expect(await alertStatuses(app, at("19T12:00"))).toMatchObject([
      { state: "breached", firingSince: at("15T05:01") },
    ]);
    await app.add("handbook.md", HANDBOOK);
    await sweep("20T05:01");

    expect(await states("nightly")).toEqual(["passed", "failed", "failed", "passed"]);
    expect(await loop.announced()).toEqual([
      expect.stringMatching(/Alert \(warning\).*1 of 1 case regressed since run \d+: \\\*parking\\\*/),
      expect.stringContaining("Recovered"),
    ]);
    const queued = await app.db.query(sql`select body::jsonb from footnote.webhook_deliveries order by created_at`);
    expect(queued.map(({ body }) => body)).toMatchObject([
      { type: "alert.firing", data: { metric: "suite", value: 0, gates: [{ gate: "noRegression" }] } },
      { type: "alert.recovered" },
    ]);
  });

  test("a run that a stopping worker leaves is finished by the next, with no alert", async () => {
    const app = scheduling(suiteFile({ name: "left", cases: [CASE] }));
    const stopping = new AbortController();
    const sweep = runDueSuites(app, { ...options, signal: stopping.signal }, at("14T12:00"));
    stopping.abort();
    await sweep;
    expect(await states("left")).toEqual(["interrupted"]);
    await runDueSuites(app, options, at("14T12:01"));
    expect([await states("left"), await loop.announced()]).toEqual([["passed"], []]);
  });

  test("a suite that can't be run alerts, even if the channel could not be reached at the time", async () => {
    const app = loop.with({
      evals: { schedules: [{ suite: "gone.yaml" }] },
      alerts: { channel: "slack:C1", rules: [] },
    });
    const audienceOf = () => Promise.reject(new Error("Slack is down"));
    await expect(runDueSuites(app, { ...options, audienceOf }, at("14T12:00"))).rejects.toThrow("Slack is down");
    await checkAlerts(app, options.audienceOf, at("14T12:10"));
    expect(await loop.announced()).toEqual([expect.stringContaining("There is no file at gone.yaml")]);
  });

  test("a schedule that is no cron expression is refused", () => {
    expect(() => loop.with({ evals: { schedules: [{ suite: "a.yaml", cron: "daily" }] } })).toThrow(
      "five fields of cron",
    );
  });
});
