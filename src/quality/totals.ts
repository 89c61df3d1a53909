// Counters that only rise, over the answers of every process. They are taken from the record, so answering pays nothing.
import { type Database, type Sql, sql, takeTurn } from "../store/database.ts";

export interface Total {
  name: string;
  labels: Record<string, string>;
  value: number;
}

/** From a search by keyword to a slow model, in seconds. */
const BUCKETS = ["0.01", "0.025", "0.05", "0.1", "0.25", "0.5", "1", "2.5", "5", "10", "30", "60", "+Inf"];

// A record may be committed a little after its time, so the newest are counted anew at each reading.
const SETTLED = sql`now() - interval '1 minute'`;
const UNFOLDED = sql`asked_at > (select coalesce(max(until), '-infinity') from footnote.totals)`;

function totalsOver(period: Sql): Sql {
  return sql`
    with asked as (
      select surface, status, ms, model, model_calls, input_tokens, output_tokens, cost, trace -> 'timings' as timings
      from footnote.answers where ${period} and surface <> 'eval'),
    timed as (
      select 'answer_seconds' as name, '{}'::jsonb as labels, ms / 1000.0 as seconds, count(*) as n from asked group by ms
      union all select 'step_seconds', jsonb_build_object('step', key), value::numeric / 1000, count(*)
        from asked, jsonb_each_text(timings) group by key, value),
    counted (name, labels, value) as (
      select 'answers_total', jsonb_build_object('surface', surface, 'status', status), 1::float8 from asked
      union all select name, jsonb_build_object('model', model) || labels, value from asked, lateral (values
        ('model_calls_total', '{}'::jsonb, model_calls::float8),
        ('model_tokens_total', '{"direction": "input"}', input_tokens),
        ('model_tokens_total', '{"direction": "output"}', output_tokens),
        ('model_cost_total', '{}', cost)) as used (name, labels, value) where model is not null and value is not null
      union all select name || '_count', labels, sum(n) from timed group by 1, 2
      union all select name || '_sum', labels, sum(seconds * n) from timed group by 1, 2
      union all select name || '_bucket', labels || jsonb_build_object('le', le), sum(n * (seconds <= le::float8)::int)
        from timed, unnest(${BUCKETS}::text[]) as le group by name, labels, le)
    select name, labels, sum(value) as value from counted group by 1, 2`;
}

/** Adds the settled answers to the stored totals, so that a reading takes no longer as the record grows. */
async function fold(db: Database): Promise<void> {
  await db.transaction(async (tx) => {
    await takeTurn(tx, "footnote.totals");
    await tx.query(sql`
      insert into footnote.totals as old (name, labels, value, until)
      select *, ${SETTLED} from (${totalsOver(sql`${UNFOLDED} and asked_at <= ${SETTLED}`)}) as settled
      on conflict (name, labels) do update set value = old.value + excluded.value, until = excluded.until`);
  });
}

/** The buckets of one histogram come together, smallest first. */
export async function readTotals(db: Database): Promise<Total[]> {
  await fold(db);
  return db.query<Total>(sql`
    select name, labels, sum(value) as value
    from (select name, labels, value from footnote.totals union all (${totalsOver(UNFOLDED)})) as total
    group by 1, 2 order by labels - 'le', name, (labels ->> 'le')::float8`);
}
