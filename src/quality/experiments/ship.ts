import { type Actor, recordAction } from "../../access/audit.ts";
import { activateWithin, rollBackWithin } from "../../answer/prompts/library.ts";
import { promptsToUse } from "../../answer/prompts/versions.ts";
import type { Arm } from "../../answer/variants/assign.ts";
import { modelId } from "../../answer/variants/model.ts";
import { pinVariant } from "../../answer/variants/set-up.ts";
import { lastShipment, type Shipment } from "../../answer/variants/shipped.ts";
import type { AnswerDeps } from "../../answer/work.ts";
import { asSlug } from "../../config/fields.ts";
import { KbError } from "../../errors.ts";
import { type Database, type Queryable, sql } from "../../store/database.ts";
import { changedMeanwhile, changeExperiment, type Experiment, findExperiment, listExperiments } from "./experiment.ts";
import { type Report, reportOn } from "./report.ts";

export interface ShipRequest {
  /** By default, the latest experiment. */
  name?: string | undefined;
  /** By default, the one that the report recommends. */
  variant?: string | undefined;
  /** Ships a variant that the report doesn't recommend. */
  force?: boolean | undefined;
}

/** Ends the experiment, and makes a variant production for everyone, on every surface. */
export async function shipExperiment(
  deps: AnswerDeps,
  actor: Actor,
  request: ShipRequest,
  now: Date,
): Promise<Experiment> {
  const experiment = await findExperiment(deps.db, request.name);
  if (experiment.state === "shipped") throw new KbError("usage", `${experiment.name} has been shipped already.`);
  await requireNoOther(deps.db, experiment);
  const report = await reportOn(deps.db, experiment, now);
  const winner = winnerOf(report, request);
  const shipment = await shipmentOf(winner, deps);
  return deps.db.transaction(async (tx) => {
    const [wanted, active] = [await promptsToUse(tx, winner.variant.prompts), await promptsToUse(tx)];
    const activated = wanted.version === active.version ? undefined : wanted.version;
    if (activated) await activateWithin(tx, actor, activated);
    const shipped = await changeExperiment(
      tx,
      experiment,
      sql`state = 'shipped', winner = ${winner.name}, shipment = ${JSON.stringify({ ...shipment, activated })},
        shipped_at = ${now}, ended_at = coalesce(ended_at, ${now})`,
    );
    const details = { variant: winner.name, recommended: report.recommendation.action };
    await recordAction(tx, actor, "experiment.ship", experiment.name, details);
    return shipped ?? changedMeanwhile(experiment);
  });
}

async function requireNoOther(db: Queryable, { id }: Experiment): Promise<void> {
  const [other] = await listExperiments(db, sql`state = 'running' and id <> ${id}`);
  if (other)
    throw new KbError("busy", `That would change the control of ${other.name}, which is running. Stop it first.`);
}

function winnerOf({ experiment, recommendation }: Report, { variant, force }: ShipRequest): Arm {
  const candidates = experiment.design.arms.slice(1);
  const recommended = recommendation.action === "ship" ? recommendation.variant : undefined;
  const only = candidates.length === 1 ? candidates[0]?.name : undefined;
  const name = variant === undefined ? (recommended ?? only) : asSlug(variant);
  const winner = candidates.find((arm) => arm.name === name);
  if (!winner && (variant || force)) {
    throw new KbError("usage", `Name the variant to ship: ${candidates.map((arm) => arm.name).join(" or ")}.`);
  }
  if (winner && (force || winner.name === recommended)) return winner;
  const advice = recommended ? `ship ${recommended}` : recommendation.action;
  throw new KbError("usage", `The report says ${advice}. ${recommendation.reason} To overrule it, add --force.`);
}

async function shipmentOf({ variant }: Arm, deps: AnswerDeps): Promise<Shipment> {
  const { provider = "none", model, baseUrl, inputPrice, outputPrice } = await pinVariant(deps, variant);
  const { reranker, vectors, passages } = { ...(await lastShipment(deps.db))?.variant, ...variant };
  const configuredModel = modelId(deps.config.llm);
  const isAnother = modelId({ provider, model }) !== configuredModel || baseUrl !== undefined;
  return {
    variant: { ...(isAnother && { provider, model, baseUrl, inputPrice, outputPrice }), reranker, vectors, passages },
    configuredModel,
  };
}

/** Takes back the last winner that was shipped. Its prompts are rolled back unless others have been activated since. */
export function revertShipment(db: Database, actor: Actor): Promise<Experiment> {
  return db.transaction(async (tx) => {
    const shipment = await lastShipment(tx);
    if (!shipment) throw new KbError("usage", "There is nothing to revert: no winner is in production.");
    const experiment = await findExperiment(tx, shipment.experiment);
    await requireNoOther(tx, experiment);
    const reverted = (await changeExperiment(tx, experiment, sql`state = 'reverted'`)) ?? changedMeanwhile(experiment);
    const activated = shipment.activated && (await promptsToUse(tx, shipment.activated)).version;
    if (activated === (await promptsToUse(tx)).version) await rollBackWithin(tx, actor);
    await recordAction(tx, actor, "experiment.revert", experiment.name, { variant: experiment.winner });
    return reverted;
  });
}
