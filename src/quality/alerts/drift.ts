import { gistOf } from "../../answer/approved/gist.ts";
import { totalVariation } from "../../evals/statistics/descriptive.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { during } from "../figures.ts";
import { IN_PRODUCTION, QUESTION } from "../records.ts";
import type { Period } from "../time.ts";

/** Of each period. Ids are random, so the first by id are a random sample. */
const MOST_QUESTIONS = 1_000;

/**
 * How far the words of one period's questions are from another's: 0 for no further than chance, 1 for none in common.
 * Small samples always differ, so the distance is taken beyond that of the same questions dealt out at random.
 */
export async function driftBetween(
  db: Queryable,
  recent: Period,
  earlier: Period,
): Promise<{ value: number | undefined; n: number }> {
  const sampleOf = async (period: Period): Promise<{ id: string; terms: string[] }[]> => {
    const asked = await db.query<{ id: string; question: string }>(sql`
      select a.id, ${QUESTION} as question from footnote.answers a
      where ${during(sql`a.asked_at`, period)} and ${IN_PRODUCTION} order by a.id limit ${MOST_QUESTIONS}`);
    return asked.map(({ id, question }) => ({ id, terms: [...gistOf(question).keys()] }));
  };
  const [now, then] = await Promise.all([sampleOf(recent), sampleOf(earlier)]);
  const distance = (all: typeof now): number | undefined =>
    totalVariation(
      all.slice(0, now.length).flatMap(({ terms }) => terms),
      all.slice(now.length).flatMap(({ terms }) => terms),
    );
  const both = [...now, ...then];
  // By the ends of the ids, since their beginnings chose the sample.
  const dealt = both.toSorted((a, b) => a.id.slice(-12).localeCompare(b.id.slice(-12)));
  const [seen, byChance] = [distance(both), distance(dealt)];
  const known = seen !== undefined && byChance !== undefined && byChance < 1;
  return {
    value: known ? Math.max(0, (seen - byChance) / (1 - byChance)) : undefined,
    n: Math.min(now.length, then.length),
  };
}
