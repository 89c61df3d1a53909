import { DateTime } from "luxon";
import { type Audience, visibleDocuments } from "../../access/audience.ts";
import type { App } from "../../app.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import type { Chart } from "../../tables/chart.ts";
import { listExperiments } from "../experiments/experiment.ts";
import { type Report, reportOn } from "../experiments/report.ts";
import { during, type Figures, figuresFor, inSlice, type Slice } from "../figures.ts";
import { type Gap, listGaps } from "../gaps/gaps.ts";
import { type Period, weekUpTo } from "../time.ts";

export interface DocumentCount {
  document: string;
  count: number;
}

export interface Digest extends Period {
  timeZone: string;
  week: Figures;
  weekBefore: Figures;
  gaps: Gap[];
  /** By the answers that cite them. */
  cited: DocumentCount[];
  /** By the 👎 on answers that cite them. */
  disputed: DocumentCount[];
  /** Those that ran in the week, or were shipped in it. */
  experiments: Report[];
  /** Absent until there are two weeks to compare. */
  chart: Chart | undefined;
}

const TREND_WEEKS = 8;
const TOP_GAPS = 5;
const TOP_DOCUMENTS = 3;

/** The week that ends at `to`, with nothing in it that `viewer` may not see. */
export async function buildDigest(
  { db, config }: Pick<App, "db" | "config">,
  viewer: Audience,
  to: Date,
): Promise<Digest> {
  const { timeZone } = config.digest;
  const slice = { ...weekUpTo(to, timeZone), viewer };
  const weeks: (Figures & Period)[] = [];
  for (let period: Period = slice; weeks.length < TREND_WEEKS; period = weekUpTo(period.from, timeZone)) {
    weeks.push({ ...(await figuresFor(db, { ...period, viewer })), from: period.from, to: period.to });
  }
  const [week, weekBefore] = weeks as [Figures & Period, Figures & Period];
  return {
    from: slice.from,
    to,
    timeZone,
    week,
    weekBefore,
    gaps: await listGaps(db, viewer, TOP_GAPS),
    ...(await leadingDocuments(db, slice, TOP_DOCUMENTS)),
    experiments: await experimentsIn(db, slice),
    chart: trendOf(weeks, timeZone),
  };
}

/** Their figures count every question, so outsiders see none. */
async function experimentsIn(db: Queryable, { viewer, from, to }: Slice): Promise<Report[]> {
  if (viewer.clearance === "public") return [];
  const which = sql`started_at <= ${to} and coalesce(greatest(ended_at, shipped_at) >= ${from}, true)`;
  return Promise.all((await listExperiments(db, which)).map((experiment) => reportOn(db, experiment, to)));
}

export async function leadingDocuments(
  db: Queryable,
  slice: Slice,
  limit: number,
): Promise<Pick<Digest, "cited" | "disputed">> {
  const downVotes = sql`join footnote.votes v on v.answer_id = a.id and vote = 'down' and ${during(sql`v.voted_at`, slice)}`;
  return {
    cited: await topDocuments(db, slice, sql`where ${during(sql`a.asked_at`, slice)}`, limit),
    disputed: await topDocuments(db, slice, sql`${downVotes} where true`, limit),
  };
}

function topDocuments(db: Queryable, slice: Slice, which: Sql, limit: number): Promise<DocumentCount[]> {
  return db.query<DocumentCount>(sql`
    with counted as (select a.outcome from footnote.answers a ${which} and ${inSlice(slice)})
    select d.name as document, count(*)::int as count
    from counted, lateral (
      select distinct (citation ->> 'documentId')::int as id from jsonb_array_elements(outcome -> 'citations') as citation) as cited
    join footnote.documents d using (id)
    where d.id in (${visibleDocuments(slice.viewer)})
    group by d.id order by count desc, d.name limit ${limit}`);
}

function trendOf(newestFirst: (Figures & Period)[], zone: string): Chart | undefined {
  const weeks = newestFirst.slice(0, newestFirst.findLastIndex(({ questions }) => questions > 0) + 1).reverse();
  if (weeks.filter(({ questions }) => questions > 0).length < 2) return undefined;
  const line = (name: string, share: (week: Figures) => number | undefined): Chart["series"] => {
    const values = weeks.map(share).map((value) => (value === undefined ? null : Math.round(value * 100)));
    return values.some((value) => value !== null) ? [{ name, values }] : [];
  };
  return {
    kind: "line",
    title: "Quality in percent, by the day each week ended",
    labels: weeks.map(({ to }) => DateTime.fromJSDate(to, { zone }).toFormat("d LLL", { locale: "en" })),
    series: [
      ...line("Answered", ({ answered, questions }) => (questions > 0 ? answered / questions : undefined)),
      ...line("Votes in favour", ({ satisfaction }) => satisfaction?.rate),
      ...line("Grounded", ({ groundedness }) => groundedness?.rate),
    ],
  };
}
