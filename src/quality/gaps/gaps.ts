import type { Audience } from "../../access/audience.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { plural } from "../../text/clean.ts";
import { countedFor, questionOpenTo } from "../records.ts";

export interface Gap {
  /** Its most usual wording. */
  question: string;
  otherWordings: string[];
  people: number;
  asked: number;
  lastAskedAt: Date;
}

const OTHER_WORDINGS = 2;

/**
 * The open gaps, by how many people asked. A question that `viewer` may not read is counted but never shown,
 * and a gap that has only such questions is left out.
 */
export async function listGaps(db: Queryable, viewer: Audience, limit: number): Promise<Gap[]> {
  return db.query<Gap>(sql`
    with asked as (
      select gap, g.question, coalesce(a.asker, a.surface) as person, a.asked_at, ${questionOpenTo(viewer)} as open
      from footnote.gap_questions g join footnote.answers a on a.id = g.answer_id
      where closed_at is null and ${countedFor(viewer)}),
    worded as (
      select gap, array_agg(question order by times desc, first) as wordings
      from (select gap, question, count(*) as times, min(asked_at) as first from asked where open group by 1, 2) as each
      group by gap)
    select wordings[1] as question, wordings[2:${1 + OTHER_WORDINGS}] as "otherWordings",
      count(distinct person)::int as people, count(*)::int as asked, max(asked_at) as "lastAskedAt"
    from asked join worded using (gap) group by gap, wordings
    order by people desc, asked desc, "lastAskedAt" desc limit ${limit}`);
}

export function demandFor({ people, asked }: Gap): string {
  return plural(people, "person", "people") + (asked > people ? `, ${asked} times` : "");
}
