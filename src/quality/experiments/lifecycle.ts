import { type Actor, recordAction } from "../../access/audit.ts";
import type { Arm } from "../../answer/variants/assign.ts";
import { pinVariant } from "../../answer/variants/set-up.ts";
import { namesModel } from "../../answer/variants/variant.ts";
import type { AnswerDeps } from "../../answer/work.ts";
import { KbError } from "../../errors.ts";
import { type Database, type Queryable, sql } from "../../store/database.ts";
import type { Design } from "./design.ts";
import {
  changedMeanwhile,
  changeExperiment,
  EXPERIMENT_COLUMNS,
  type Experiment,
  findExperiment,
  listExperiments,
  nextStage,
} from "./experiment.ts";

/** Starts it at its first stage. Every process takes it up with its next question. */
export async function startExperiment(deps: AnswerDeps, actor: Actor, given: Design, now: Date): Promise<Experiment> {
  requireMeasurable(given, deps);
  const arms: Arm[] = [];
  for (const arm of given.arms) arms.push(await settle(arm, given, deps));
  const design = { ...given, arms };
  return deps.db.transaction(async (tx) => {
    const [started] = await tx.query<Experiment>(sql`
      insert into footnote.experiments (name, design, state, percent, started_at, widened_at)
      values (${design.name}, ${JSON.stringify(design)}, 'running', ${design.stages[0]}, ${now}, ${now})
      on conflict do nothing returning ${EXPERIMENT_COLUMNS}`);
    if (!started) throw await whyNotStarted(tx, design.name);
    await recordAction(tx, actor, "experiment.start", design.name, { variants: arms, percent: started.percent });
    return started;
  });
}

function requireMeasurable({ metric }: Design, { config }: AnswerDeps): void {
  if ((metric === "groundedness" || metric === "score") && config.quality.samplePercent === 0) {
    throw new KbError("config", `No answer is judged, so ${metric} can't decide. Raise quality.samplePercent above 0.`);
  }
}

/** Checks that an arm can answer, and fixes what its names mean, which a later import or release could change. */
async function settle(arm: Arm, { metric }: Design, deps: AnswerDeps): Promise<Arm> {
  const { name, variant } = arm;
  const { provider, model, baseUrl, inputPrice, prompts } = await pinVariant(deps, variant).catch((error) => {
    throw error instanceof KbError
      ? new KbError(error.code, `The variant ${name} can't be used. ${error.message}`)
      : error;
  });
  if (provider !== "none" && inputPrice === undefined && (metric === "cost" || deps.config.limits.dailyCost)) {
    const needs = metric === "cost" ? "to compare costs" : "to keep to limits.dailyCost";
    throw new KbError("usage", `The model of ${name} needs an inputPrice and an outputPrice, ${needs}.`);
  }
  if (provider === "none" && variant.prompts) {
    throw new KbError("usage", `The variant ${name} has no language model, so its prompts would change nothing.`);
  }
  const named = namesModel(variant) && { provider, model, ...(baseUrl && { baseUrl }) };
  return { ...arm, variant: { ...variant, ...named, ...(variant.prompts && { prompts }) } };
}

async function whyNotStarted(tx: Queryable, name: string): Promise<KbError> {
  const [running] = await listExperiments(tx, sql`state = 'running'`);
  return running
    ? new KbError("busy", `${running.name} is running, and one experiment runs at a time. Stop it or ship it first.`)
    : new KbError("duplicate", `There has been an experiment named ${name}. Give this one another name.`);
}

/** Goes to the next stage without waiting for it. */
export async function widenExperiment(
  db: Database,
  actor: Actor,
  name: string | undefined,
  now: Date,
): Promise<Experiment> {
  const experiment = await findRunning(db, name);
  if (!nextStage(experiment)) {
    throw new KbError("usage", `${experiment.name} is at its last stage, ${experiment.percent}%.`);
  }
  return (await db.transaction((tx) => widen(tx, actor, experiment, now))) ?? changedMeanwhile(experiment);
}

export async function widen(
  tx: Queryable,
  actor: Actor,
  experiment: Experiment,
  now: Date,
): Promise<Experiment | undefined> {
  const percent = nextStage(experiment);
  const widened = await changeExperiment(tx, experiment, sql`percent = ${percent}, widened_at = ${now}`);
  if (widened) await recordAction(tx, actor, "experiment.widen", experiment.name, { percent });
  return widened;
}

/** Everyone is answered as in production again. The report stays. */
export async function stopExperiment(
  db: Database,
  actor: Actor,
  name: string | undefined,
  now: Date,
): Promise<Experiment> {
  const experiment = await findRunning(db, name);
  return db.transaction(async (tx) => {
    const stopped = await changeExperiment(tx, experiment, sql`state = 'stopped', ended_at = ${now}`);
    await recordAction(tx, actor, "experiment.stop", experiment.name);
    return stopped ?? changedMeanwhile(experiment);
  });
}

async function findRunning(db: Queryable, name: string | undefined): Promise<Experiment> {
  const experiment = await findExperiment(db, name);
  if (experiment.state === "running") return experiment;
  throw new KbError("usage", `${experiment.name} is not running: it was ${experiment.state.replace("-", " ")}.`);
}
