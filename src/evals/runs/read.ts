import { type Audience, visibleDocuments } from "../../access/audience.ts";
import { approvedFor } from "../../answer/approved/approved-answer.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import { idAfter, type Page, type PageRequest, pageOf } from "../../store/page.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import type { EvalCase } from "../datasets/eval-case.ts";
import type { Reply, Result, Run, RunCase, RunSetting, RunWithCases } from "./run.ts";
import { summarise } from "./summary.ts";

/** A run whose process has said nothing for this long has lost it. */
export const SILENCE_SECONDS = 60;
const LONGEST_REFERENCE = 100;

/** Whoever could have been given all of a run's answers may see the run. */
function openTo({ clearance, places }: Audience): Sql {
  if (clearance === "operator") return sql`true`;
  return sql`(audience ->> 'clearance' = any(${["public", clearance]}) and audience -> 'places' <@ ${JSON.stringify(places)}::jsonb)`;
}

async function selectRuns(db: Queryable, viewer: Audience, condition: Sql, limit: number): Promise<Run[]> {
  const rows = await db.query<Omit<Run, keyof RunSetting> & { setting: RunSetting }>(sql`
    select id, suite, name,
      case when passed then 'passed' when not passed then 'failed'
        when active_at > now() - make_interval(secs => ${SILENCE_SECONDS}) then 'running' else 'interrupted' end as state,
      coalesce(audience #>> '{places,0}', audience ->> 'clearance') as audience,
      started_at as "startedAt", finished_at as "finishedAt",
      case when passed is null then (select count(*)::int from footnote.eval_cases where run_id = id) else total end as done,
      total, setting, coalesce(summary, '[]') as summary, coalesce(gates, '[]') as gates
    from footnote.eval_runs where ${openTo(viewer)} and ${condition} order by id desc limit ${limit}`);
  return rows.map(({ setting, summary, gates, ...run }) => ({ ...run, ...setting, summary, gates }));
}

/** Newest first. */
export async function listRuns(
  db: Queryable,
  viewer: Audience,
  request: PageRequest & { suite?: string | undefined },
): Promise<Page<Run>> {
  const condition = sql`id < coalesce(${idAfter(request)}, id + 1) and suite = coalesce(${request.suite}, suite)`;
  return pageOf(await selectRuns(db, viewer, condition, request.limit + 1), request);
}

/** The newest run that meets a condition on `footnote.eval_runs`. */
export async function findRunWhere(db: Queryable, viewer: Audience, condition: Sql): Promise<RunWithCases | undefined> {
  const [run] = await selectRuns(db, viewer, condition, 1);
  if (!run) return undefined;
  const cases = await readCases(db, viewer, run.id);
  return { ...run, summary: run.finishedAt ? run.summary : summarise(run, cases), cases };
}

/** By its number, by its name, or `latest`. A name stands for the last run of that name that finished. */
export function findRun(
  db: Queryable,
  viewer: Audience,
  reference: string | number,
): Promise<RunWithCases | undefined> {
  const wanted = String(reference).replaceAll("\0", "");
  if (/^\d{1,9}$/.test(wanted)) return findRunWhere(db, viewer, sql`id = ${Number(wanted)}`);
  return findRunWhere(db, viewer, wanted === "latest" ? sql`true` : sql`name = ${wanted} and finished_at is not null`);
}

export async function readRun(db: Queryable, viewer: Audience, reference: string | number): Promise<RunWithCases> {
  const run = await findRun(db, viewer, reference);
  if (run) return run;
  const named = truncate(oneLine(String(reference)), LONGEST_REFERENCE);
  throw new KbError(
    "not-found",
    named === "latest"
      ? "No suite has been run yet."
      : `There is no run ${named}. List the runs to see their numbers and names.`,
  );
}

interface CaseRow {
  definition: EvalCase;
  results: Record<string, Result>;
  replies: Record<string, Reply> | null;
}

export async function readCases(db: Queryable, viewer: Audience, runId: number): Promise<RunCase[]> {
  const rows = await db.query<CaseRow>(sql`
    select definition, results, case when document_ids <@ array(${visibleDocuments(viewer)}) then replies end as replies
    from footnote.eval_cases
    where run_id = ${runId}
      and (approved_id is null or approved_id in (select id from footnote.approved_answers f where ${approvedFor(viewer)}))
    order by position`);
  return rows.map(({ definition, results, replies }) => ({
    ...definition,
    results: Object.fromEntries(
      Object.entries(results).map(([variant, result]) => [variant, { ...result, reply: replies?.[variant] }]),
    ),
  }));
}
