import { type Queryable, sql } from "../../store/database.ts";
import { type Proportion, proportion } from "../statistics/proportion.ts";
import type { PartName } from "./report.ts";

export interface TrendRequest {
  since: Date;
  step: "day" | "week" | "month" | "all";
  /** In which a day begins. */
  timeZone: string;
}

/** The risk and its parts are means over the reports that have them. */
export interface Trend extends Record<PartName | "risk", number | null> {
  /** The first day of the step, such as `2026-12-21`. Null for `all`. */
  period: string | null;
  model: string | null;
  promptVersion: string | null;
  reports: number;
  /** Among the reports that have a risk. */
  flagged: Proportion | null;
}

/** Figures alone, of everyone's reports: by model and prompt version, and then oldest first. */
export async function hallucinationTrends(db: Queryable, { since, step, timeZone }: TrendRequest): Promise<Trend[]> {
  const period =
    step === "all"
      ? sql`null::text`
      : sql`to_char(date_trunc(${step}, checked_at at time zone ${timeZone}), 'YYYY-MM-DD')`;
  const rows = await db.query<Omit<Trend, "flagged"> & { scored: number; flags: number }>(sql`
    select model, prompt_version as "promptVersion", ${period} as period, count(*)::int as reports,
      count(risk)::int as scored, count(*) filter (where flagged)::int as flags,
      avg(risk) as risk, avg(unverified) as unverified, avg(distance) as distance, avg(rules) as rules
    from footnote.hallucination_reports where checked_at >= ${since}
    group by 1, 2, 3 order by 1, 2, 3`);
  return rows.map(({ scored, flags, ...trend }) => ({ ...trend, flagged: proportion(flags, scored) ?? null }));
}
