import { type Classification, classification } from "../../evals/metrics/classification.ts";
import { cohensKappa } from "../../evals/statistics/agreement.ts";
import { mean, tally } from "../../evals/statistics/descriptive.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { ASPECTS, type Aspect, type HumanRatings, type Verdict } from "./verdicts.ts";

export interface ReviewReport {
  /** The decided items, by their majority's verdict. */
  verdicts: Partial<Record<Verdict, number>>;
  /** The mean over items of each item's mean. */
  ratings: { aspect: Aspect; mean: number; n: number }[];
  /** Each two reviewers who have items in common. */
  reviewers: { between: [string, string]; n: number; kappa: number | undefined }[];
  /** Each judge against the majority. What it is to find is a bad answer. */
  judges: ({ judge: string; n: number; kappa: number | undefined } & Classification)[];
}

export async function reviewReport(db: Queryable): Promise<ReviewReport> {
  const items = await db.query<{ verdict: Verdict | null; ratings: HumanRatings[] }>(sql`
    select i.verdict, jsonb_agg(r.ratings) as ratings
    from footnote.review_items i join footnote.reviews r on r.item_id = i.id where r.verdict is not null group by i.id`);
  const reviewers = await db.query<{ between: [string, string]; pairs: [Verdict, Verdict][] }>(sql`
    select array[max(a.reviewer_name), max(b.reviewer_name)] as between, json_agg(array[a.verdict, b.verdict]) as pairs
    from footnote.reviews a join footnote.reviews b on b.item_id = a.item_id and a.reviewer < b.reviewer
    where a.verdict is not null and b.verdict is not null group by a.reviewer, b.reviewer order by 1`);
  const judges = await db.query<{ judge: string; pairs: [boolean, boolean][] }>(sql`
    select judge, json_agg(array[j.scores -> 'passed' = 'false', i.verdict <> 'correct']) as pairs
    from footnote.judgements j join (
      select distinct on (answer_id) answer_id, verdict from footnote.review_items
      where verdict is not null order by answer_id, id desc) as i using (answer_id)
    where j.scores ? 'passed' group by judge order by judge`);

  return {
    verdicts: Object.fromEntries(tally(items.flatMap(({ verdict }) => verdict ?? []))),
    ratings: ASPECTS.flatMap((aspect) => {
      const means = items.flatMap(({ ratings }) => mean(ratings.flatMap((given) => given[aspect] ?? [])) ?? []);
      const overall = mean(means);
      return overall === undefined ? [] : { aspect, mean: overall, n: means.length };
    }),
    reviewers: reviewers.map(({ between, pairs }) => ({ between, n: pairs.length, kappa: cohensKappa(pairs) })),
    judges: judges.map(({ judge, pairs }) => ({
      judge,
      n: pairs.length,
      kappa: cohensKappa(pairs),
      ...classification(pairs),
    })),
  };
}
