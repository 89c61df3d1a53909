import { type Queryable, queryOne, sql } from "../store/database.ts";
import { plural } from "../text/clean.ts";

/** How much a store holds of what people would miss. */
export interface Contents {
  documents: number;
  sources: number;
  answers: number;
  approvedAnswers: number;
}

export function contentsOf(db: Queryable): Promise<Contents> {
  return queryOne<Contents>(
    db,
    sql`
      select (select count(*)::int from footnote.documents) as documents,
        (select count(*)::int from footnote.sources) as sources,
        (select count(*)::int from footnote.answers) as answers,
        (select count(*)::int from footnote.approved_answers) as "approvedAnswers"`,
  );
}

export const isEmpty = (contents: Contents): boolean => Object.values(contents).every((count) => count === 0);

export function describeContents({ documents, sources, answers, approvedAnswers }: Contents): string {
  const others = { source: sources, answer: answers, "approved answer": approvedAnswers };
  const counts = Object.entries(others).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : []));
  return new Intl.ListFormat("en-GB").format([plural(documents, "document"), ...counts]);
}
