import type { App } from "../../app.ts";
import { FREE_CHECKS } from "../../evals/judge/by-checks.ts";
import { caseOf } from "../../evals/judge/case.ts";
import type { Judge } from "../../evals/judge/judge.ts";
import { ModelError } from "../../models/language/language-model.ts";
import { type Queryable, queryOne, type Sql, sql } from "../../store/database.ts";
import { IN_PRODUCTION, readRecord } from "../records.ts";
import { after, before, DAY, MINUTE } from "../time.ts";

/** An answer that nobody has voted down is passed over once it is this old. */
const LOOK_BACK_MS = 14 * DAY;
/** How long a worker has for one answer, and how long a model that is down is left alone. */
const RETRY_MS = 15 * MINUTE;
const ATTEMPTS = 3;
const OUTCOME_HASH = sql`md5(a.outcome::text)`;

type JudgeDeps = Pick<App, "db" | "config">;

/** By a hash of the id, so that every process picks the same answers, and a larger sample holds the smaller. */
function inSample(percent: number): Sql {
  return sql`(('x' || left(md5(a.id::text), 8))::bit(32)::bigint < ${(percent / 100) * 2 ** 32}::float8)`;
}

/** Judges the random sample, and every answer that is voted down or unverified. Gives how many it took up. */
export async function judgeDue(deps: JudgeDeps, judge: Judge, now: Date, signal?: AbortSignal): Promise<number> {
  const sampled = inSample(deps.config.quality.samplePercent);
  const since = before(now, LOOK_BACK_MS);
  const due = await deps.db.query<{ id: string; sampled: boolean }>(sql`
    select a.id, a.asked_at >= ${since} and ${sampled} as sampled
    from footnote.answers a left join footnote.judgements j on j.answer_id = a.id
    where a.id in (
        select id from footnote.answers a where asked_at >= ${since} and (${sampled} or status = 'unverified')
        union select answer_id from footnote.votes where vote = 'down' and voted_at >= ${since})
      and ${IN_PRODUCTION} and (j.answer_id is null or j.due_at <= ${now} or j.outcome_hash <> ${OUTCOME_HASH})
    -- The sample comes first. If a budget let through only its voted-down part, the rates would be biased.
    order by sampled desc, a.asked_at`);

  let taken = 0;
  for (const answer of due) {
    if (signal?.aborted || (judge.name !== FREE_CHECKS && (await isOverBudget(deps, now)))) break;
    const attempts = await claim(deps.db, answer, judge, now);
    if (attempts === undefined) continue;
    taken++;
    if ((await judgeOne(deps.db, answer.id, judge, attempts, now)) === "model-down") break;
  }
  return taken;
}

async function isOverBudget({ db, config }: JudgeDeps, now: Date): Promise<boolean> {
  const { spent } = await queryOne<{ spent: number }>(
    db,
    sql`select coalesce(sum(tokens), 0)::float8 as spent from footnote.judgements where judged_at > ${before(now, DAY)}`,
  );
  return config.quality.judgeDailyTokens > 0 && spent >= config.quality.judgeDailyTokens;
}

/** Gives which attempt this is, or nothing if another worker has the answer. */
async function claim(
  db: Queryable,
  { id, sampled }: { id: string; sampled: boolean },
  judge: Judge,
  now: Date,
): Promise<number | undefined> {
  const [claimed] = await db.query<{ attempts: number }>(sql`
    insert into footnote.judgements as old (answer_id, outcome_hash, sampled, judge, due_at, judged_at)
    select id, ${OUTCOME_HASH}, ${sampled}, ${judge.name}, ${after(now, RETRY_MS)}, ${now} from footnote.answers a where id = ${id}
    on conflict (answer_id) do update set
      outcome_hash = excluded.outcome_hash, judge = excluded.judge, due_at = excluded.due_at, judged_at = excluded.judged_at,
      scores = null, failure = null, attempts = case when old.due_at is null then 1 else old.attempts + 1 end
    where old.due_at <= ${now} or old.outcome_hash <> excluded.outcome_hash
    returning attempts`);
  return claimed?.attempts;
}

async function judgeOne(
  db: Queryable,
  id: string,
  judge: Judge,
  attempts: number,
  now: Date,
): Promise<"done" | "model-down"> {
  const settle = (changes: Sql): Promise<unknown> =>
    db.query(sql`update footnote.judgements set ${changes} where answer_id = ${id} and attempts = ${attempts}`);
  if (attempts > ATTEMPTS) {
    await settle(sql`failure = 'Judging it was interrupted too often.', due_at = null`);
    return "done";
  }
  try {
    const { scores, usage } = await judge.judge(caseOf(await readRecord(db, id)));
    await settle(
      sql`scores = ${JSON.stringify(scores)}, due_at = null, tokens = tokens + ${usage.inputTokens + usage.outputTokens}`,
    );
    return "done";
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const isDown = error.fault === "unavailable" || error.fault === "rejected";
    const retryAt = isDown && attempts < ATTEMPTS ? after(now, RETRY_MS * attempts) : undefined;
    const tokens = error.usage.inputTokens + error.usage.outputTokens;
    await settle(sql`failure = ${error.message}, due_at = ${retryAt}, tokens = tokens + ${tokens}`);
    return isDown ? "model-down" : "done";
  }
}
