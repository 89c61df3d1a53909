import type { Audience } from "../../access/audience.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import { clean } from "../../text/clean.ts";
import type { GateResult, RunCase, RunSetting, VariantSummary } from "./run.ts";

export interface NewRun {
  suite: string;
  name: string | undefined;
  fingerprint: string;
  audience: Audience;
  setting: RunSetting;
  total: number;
}

export async function createRun(db: Queryable, run: NewRun): Promise<number> {
  const { id } = await queryOne<{ id: number }>(
    db,
    sql`
    insert into footnote.eval_runs (suite, name, fingerprint, audience, setting, total, active_at)
    values (${run.suite}, ${run.name}, ${run.fingerprint}, ${JSON.stringify(run.audience)}, ${JSON.stringify(run.setting)},
      ${run.total}, now())
    returning id`,
  );
  return id;
}

/** The last run of this fingerprint, if it has cases left to do or to do again. */
export async function unfinishedRun(db: Queryable, fingerprint: string): Promise<number | undefined> {
  const [last] = await db.query<{ id: number; isOpen: boolean }>(sql`
    select id, finished_at is null or summary @? '$[*].verdicts.error ? (@ > 0)' as "isOpen"
    from footnote.eval_runs where fingerprint = ${fingerprint} order by id desc limit 1`);
  return last?.isOpen ? last.id : undefined;
}

/** Takes a run up again, and gives the positions of the cases that stand. One that ended in an error is done again. */
export async function reopenRun(db: Queryable, id: number, name: string | undefined): Promise<Set<number>> {
  await db.query(sql`
    update footnote.eval_runs
    set active_at = now(), finished_at = null, summary = null, gates = null, passed = null, name = coalesce(${name}, name)
    where id = ${id}`);
  const done = await db.query<{ position: number }>(sql`
    select position from footnote.eval_cases where run_id = ${id} and not results @? '$.*.error'`);
  return new Set(done.map(({ position }) => position));
}

export async function markActive(db: Queryable, id: number, isActive: boolean): Promise<void> {
  await db.query(sql`update footnote.eval_runs set active_at = case when ${isActive} then now() end where id = ${id}`);
}

/** Postgres takes no NUL and no lone surrogate in JSON. */
const storable = (value: object): string =>
  JSON.stringify(value, (_key, part) => (typeof part === "string" ? clean(part) : part));

/** `documentIds` are all that its replies draw on. Either they or its approved answer may have gone meanwhile. */
export async function saveCase(
  db: Queryable,
  runId: number,
  position: number,
  done: RunCase,
  documentIds: number[],
): Promise<void> {
  const { results, ...definition } = done;
  const entries = Object.entries(results);
  const figures = Object.fromEntries(entries.map(([variant, { reply: _, ...result }]) => [variant, result]));
  const replies = Object.fromEntries(entries.map(([variant, { reply }]) => [variant, reply]));
  await db.query(sql`
    insert into footnote.eval_cases (run_id, position, definition, approved_id, results, replies, document_ids)
    select ${runId}, ${position}, ${storable(definition)}, ${done.approvedId}, ${storable(figures)},
      case when (select count(*) from footnote.documents where id = any(${documentIds})) = ${documentIds.length}
        then ${storable(replies)}::jsonb end,
      ${documentIds}
    where ${done.approvedId === undefined} or exists (select from footnote.approved_answers where id = ${done.approvedId})
    on conflict (run_id, position) do update
      set results = excluded.results, replies = excluded.replies, document_ids = excluded.document_ids`);
}

export async function finishRun(
  db: Queryable,
  id: number,
  summary: VariantSummary[],
  gates: GateResult[],
): Promise<void> {
  await db.query(sql`
    update footnote.eval_runs
    set finished_at = now(), summary = ${JSON.stringify(summary)}, gates = ${JSON.stringify(gates)},
      passed = ${gates.every(({ passed }) => passed)}
    where id = ${id}`);
}

export async function removeRun(db: Queryable, id: number): Promise<void> {
  await db.query(sql`delete from footnote.eval_runs where id = ${id}`);
}

/** The run that a name stands for is kept, since a gate may compare with it. */
export async function removeRunsBefore(db: Queryable, limit: Date): Promise<void> {
  await db.query(sql`
    delete from footnote.eval_runs where started_at < ${limit} and id not in (
      select max(id) from footnote.eval_runs where name is not null and finished_at is not null group by name)`);
}
