import { variantText } from "../../src/answer/variants/variant.ts";
import type { App } from "../../src/app.ts";
import { readText } from "../../src/evals/datasets/records.ts";
import { deliverWebhooks } from "../../src/quality/alerts/webhook.ts";
import { readDesign } from "../../src/quality/experiments/design.ts";
import { type Experiment, findExperiment, listExperiments } from "../../src/quality/experiments/experiment.ts";
import { startExperiment, stopExperiment, widenExperiment } from "../../src/quality/experiments/lifecycle.ts";
import { reportOn } from "../../src/quality/experiments/report.ts";
import { revertShipment, type ShipRequest, shipExperiment } from "../../src/quality/experiments/ship.ts";
import { reportText, stateText } from "../../src/quality/experiments/text.ts";
import { watchExperiments } from "../../src/quality/experiments/watch.ts";
import { columns } from "./layout.ts";
import { operator } from "./operator.ts";
import { showMarkdown } from "./show-markdown.ts";
import type { Terminal } from "./terminal.ts";

function printState(experiment: Experiment, terminal: Terminal): void {
  const { name, state, reason } = experiment;
  terminal.print(experiment, () => `${name}: ${stateText(experiment)}.${state === "rolled-back" ? ` ${reason}` : ""}`);
}

export async function list({ db }: App, terminal: Terminal): Promise<void> {
  const experiments = await listExperiments(db);
  const rows = experiments.map((experiment) => [
    experiment.name,
    experiment.startedAt.toISOString().slice(0, 10),
    stateText(experiment),
    experiment.design.arms
      .slice(1)
      .map(({ name, variant }) => `${name} (${variantText(variant)})`)
      .join(", "),
  ]);
  const lines = columns(rows).split("\n");
  for (const [i, experiment] of experiments.entries()) terminal.print(experiment, () => lines[i] ?? "");
  if (experiments.length === 0) terminal.say("There has been no experiment. Start one with kb experiment start FILE.");
}

export async function start(app: App, terminal: Terminal, path: string): Promise<void> {
  const design = readDesign(await readText(path, terminal.notices), path, { byOperator: true });
  printState(await startExperiment(app, operator(), design, new Date()), terminal);
  terminal.say("kb serve watches its guards and widens it. See how it goes with kb experiment report.");
}

export async function report({ db }: App, terminal: Terminal, name: string | undefined): Promise<void> {
  const result = await reportOn(db, await findExperiment(db, name), new Date());
  const text = reportText(result);
  terminal.print({ ...result, text }, () => showMarkdown(text));
}

export async function check(app: App, terminal: Terminal): Promise<void> {
  const { withChat } = await import("./chat-delivery.ts");
  await withChat(app, (audienceOf) => watchExperiments(app, audienceOf, new Date()));
  await deliverWebhooks(app, new Date());
  printState(await findExperiment(app.db), terminal);
}

export async function widen({ db }: App, terminal: Terminal, name: string | undefined): Promise<void> {
  printState(await widenExperiment(db, operator(), name, new Date()), terminal);
}

export async function stop({ db }: App, terminal: Terminal, name: string | undefined): Promise<void> {
  printState(await stopExperiment(db, operator(), name, new Date()), terminal);
}

export async function ship(app: App, terminal: Terminal, request: ShipRequest): Promise<void> {
  printState(await shipExperiment(app, operator(), request, new Date()), terminal);
  terminal.say("Everyone is answered with it from the next question on. kb experiment revert takes it back.");
}

export async function revert({ db }: App, terminal: Terminal): Promise<void> {
  printState(await revertShipment(db, operator()), terminal);
}
