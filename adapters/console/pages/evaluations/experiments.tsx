import { Hono } from "hono";
import { z } from "zod";
import { listPrompts } from "../../../../src/answer/prompts/library.ts";
import { lastShipment } from "../../../../src/answer/variants/shipped.ts";
import { variantText } from "../../../../src/answer/variants/variant.ts";
import { KbError } from "../../../../src/errors.ts";
import { type Experiment, findExperiment, listExperiments } from "../../../../src/quality/experiments/experiment.ts";
import { startExperiment, stopExperiment, widenExperiment } from "../../../../src/quality/experiments/lifecycle.ts";
import { reportOn } from "../../../../src/quality/experiments/report.ts";
import { revertShipment, shipExperiment } from "../../../../src/quality/experiments/ship.ts";
import { reportText, stateText } from "../../../../src/quality/experiments/text.ts";
import { allow } from "../../../http/guard.ts";
import { sendFile } from "../../download.ts";
import { type ConsoleContext, type ConsoleEnv, done, formOf, show } from "../../page.ts";
import { LinkButton } from "../../ui/button.tsx";
import { Card, Empty } from "../../ui/layout.tsx";
import { Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { ExperimentReport, pathOf, StateBadge } from "./experiment-report.tsx";
import { EXPERIMENTS, showTab } from "./frame.tsx";
import { designOf, NewExperiment } from "./new-experiment.tsx";

const shipSchema = z.object({ variant: z.string(), force: z.stringbool().optional() });

const COLUMNS: Column<Experiment>[] = [
  {
    title: "Experiment",
    kind: "main",
    cell: (experiment) => (
      <>
        <a href={pathOf(experiment)}>{experiment.name}</a>
        {experiment.design.arms.slice(1).map(({ name, variant }) => (
          <p class="muted small">{`${name}: ${variantText(variant)}`}</p>
        ))}
      </>
    ),
  },
  { title: "Started", minor: true, cell: ({ startedAt }) => <Time at={startedAt} /> },
  { title: "State", cell: (experiment) => <StateBadge {...experiment} /> },
];

const nameOf = (c: ConsoleContext): string => c.req.param("name") ?? "";

const toReport = (c: ConsoleContext, experiment: Experiment): Response =>
  done(c, pathOf(experiment), `${experiment.name}: ${stateText(experiment)}.`);

export const experimentRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/experiments", allow("admin"), async (c) => {
    const experiments = await listExperiments(c.var.app.db);
    const start = (
      <LinkButton href="/evaluations/new-experiment" look="primary" icon="plus">
        New experiment
      </LinkButton>
    );
    return showTab(
      c,
      EXPERIMENTS,
      experiments.length > 0 ? (
        <Card flush title="On live traffic" description="One runs at a time." actions={start}>
          <Table label="Experiments" columns={COLUMNS} rows={experiments} />
        </Card>
      ) : (
        <Card>
          <Empty icon="people" title="No experiments yet" action={start}>
            Try another model, prompt or search setting on a share of the people who ask. It widens by stages, and rolls
            itself back if answers get worse.
          </Empty>
        </Card>
      ),
    );
  })
  // Not under /experiments, where "new" could be an experiment's name.
  .get("/new-experiment", allow("admin"), async (c) =>
    show(c, { title: "New experiment" }, <NewExperiment prompts={await listPrompts(c.var.app.db)} />),
  )
  .post("/experiments", allow("admin"), async (c) =>
    toReport(c, await startExperiment(c.var.app, c.var.caller, await designOf(c), new Date())),
  )
  .get("/experiments/:name", allow("admin"), async (c) => {
    const { db } = c.var.app;
    const report = await reportOn(db, await findExperiment(db, nameOf(c)), new Date());
    const { name } = report.experiment;
    const isInProduction = (await lastShipment(db))?.experiment === name;
    return show(
      c,
      { title: `${name} · Experiments` },
      <ExperimentReport report={report} isInProduction={isInProduction} />,
    );
  })
  .get("/experiments/:name/report", allow("admin"), async (c) => {
    const { db } = c.var.app;
    const report = await reportOn(db, await findExperiment(db, nameOf(c)), new Date());
    return sendFile(
      c,
      `experiment-${report.experiment.id}.md`,
      "text/markdown; charset=utf-8",
      `${reportText(report)}\n`,
    );
  })
  .post("/experiments/:name/widen", allow("admin"), async (c) =>
    toReport(c, await widenExperiment(c.var.app.db, c.var.caller, nameOf(c), new Date())),
  )
  .post("/experiments/:name/stop", allow("admin"), async (c) =>
    toReport(c, await stopExperiment(c.var.app.db, c.var.caller, nameOf(c), new Date())),
  )
  .post("/experiments/:name/ship", allow("admin"), async (c) => {
    const request = { name: nameOf(c), ...(await formOf(c, shipSchema)) };
    return toReport(c, await shipExperiment(c.var.app, c.var.caller, request, new Date()));
  })
  .post("/experiments/:name/revert", allow("admin"), async (c) => {
    const { app, caller } = c.var;
    // From a page that is out of date, this would take back another experiment's winner.
    if ((await lastShipment(app.db))?.experiment !== nameOf(c))
      throw new KbError("busy", "Its winner is not the last that was shipped. Load the page again.");
    return toReport(c, await revertShipment(app.db, caller));
  });
