import { asSlug } from "../../config/fields.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import { clean, oneLine, truncate } from "../../text/clean.ts";
import type { Design } from "./design.ts";

export interface Experiment {
  id: number;
  name: string;
  design: Design;
  state: "running" | "stopped" | "rolled-back" | "shipped" | "reverted";
  /** The share of people who take part, or did at the end. */
  percent: number;
  startedAt: Date;
  widenedAt: Date;
  endedAt: Date | null;
  /** Why it was rolled back. */
  reason: string | null;
  /** The variant that was shipped. */
  winner: string | null;
  shippedAt: Date | null;
}

export const EXPERIMENT_COLUMNS: Sql = sql`
  id, name, design, state, percent, started_at as "startedAt", widened_at as "widenedAt", ended_at as "endedAt", reason,
  winner, shipped_at as "shippedAt"`;

const LONGEST_SHOWN = 60;

/** Newest first. */
export function listExperiments(db: Queryable, which: Sql = sql`true`): Promise<Experiment[]> {
  return db.query<Experiment>(
    sql`select ${EXPERIMENT_COLUMNS} from footnote.experiments where ${which} order by id desc`,
  );
}

/** By name, or else the latest. */
export async function findExperiment(db: Queryable, name?: string): Promise<Experiment> {
  const wanted = name === undefined ? undefined : asSlug(oneLine(clean(name)));
  const [found] = await listExperiments(db, sql`coalesce(name = ${wanted}, true)`);
  if (found) return found;
  throw new KbError(
    "not-found",
    wanted === undefined
      ? "There has been no experiment. Start one with kb experiment start FILE."
      : `There is no experiment named ${truncate(wanted, LONGEST_SHOWN)}. kb experiment list shows them.`,
  );
}

/** The stage that comes next, if it is not at its last. */
export function nextStage({ design, percent }: Experiment): number | undefined {
  return design.stages.find((stage) => stage > percent);
}

/** Changes an experiment only if it is as it was read, so that of two who act at once one finds it done. */
export async function changeExperiment(
  tx: Queryable,
  { id, state, percent }: Experiment,
  changes: Sql,
): Promise<Experiment | undefined> {
  const [changed] = await tx.query<Experiment>(sql`
    update footnote.experiments set ${changes} where id = ${id} and state = ${state} and percent = ${percent}
    returning ${EXPERIMENT_COLUMNS}`);
  return changed;
}

export function changedMeanwhile({ name }: Experiment): never {
  throw new KbError("busy", `${name} has just been changed by someone else. Look at it again.`);
}
