import { type Queryable, queryOne, sql } from "../store/database.ts";
import { plural } from "../text/clean.ts";

/** How much a store holds of what people would miss. */
export interface Contents {
  documents: number;
  sources: number;
  answers: number;
  approvedAnswers: number;
  evaluationRuns: number;
  promptVersions: number;
  experiments: number;
  tokens: number;
}

export function contentsOf(db: Queryable): Promise<Contents> {
  return queryOne<Contents>(
    db,
    sql`
      select (select count(*)::int from footnote.documents) as documents,
        (select count(*)::int from footnote.sources) as sources,
        (select count(*)::int from footnote.answers) as answers,
        (select count(*)::int from footnote.approved_answers) as "approvedAnswers",
        (select count(*)::int from footnote.eval_runs) as "evaluationRuns",
        (select count(*)::int from footnote.prompt_versions where imported_at is not null) as "promptVersions",
        (select count(*)::int from footnote.experiments) as experiments,
        (select count(*)::int from footnote.tokens where revoked_at is null) as tokens`,
  );
}

export const isEmpty = (contents: Contents): boolean => Object.values(contents).every((count) => count === 0);

export function describeContents(contents: Contents): string {
  const others = {
    source: contents.sources,
    answer: contents.answers,
    "approved answer": contents.approvedAnswers,
    "evaluation run": contents.evaluationRuns,
    "prompt version": contents.promptVersions,
    experiment: contents.experiments,
    token: contents.tokens,
  };
  const counts = Object.entries(others).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : []));
  return new Intl.ListFormat("en-GB").format([plural(contents.documents, "document"), ...counts]);
}
