import type { Audience } from "../../access/audience.ts";
import {
  APPROVED_COLUMNS,
  type ApprovedAnswer,
  approvedFor,
  IS_SERVED,
} from "../../answer/approved/approved-answer.ts";
import { type Queryable, sql } from "../../store/database.ts";

export interface RegressionCase {
  id: string;
  question: string;
  reference: string;
  /** The names of those that bear the reference out. */
  documents: string[];
  tags: string[];
}

const PREFIX = "fact-";

/** The regression dataset. It is read from the approved answers, so it holds none that is retired, stale or forgotten. */
export async function regressionCases(db: Queryable, viewer: Audience): Promise<RegressionCase[]> {
  const approved = await db.query<ApprovedAnswer>(sql`
    select ${APPROVED_COLUMNS} from footnote.approved_answers f where ${IS_SERVED} and ${approvedFor(viewer)} order by f.id`);
  return approved.map(({ id, question, answer, citations }) => ({
    id: PREFIX + id,
    question,
    reference: answer,
    documents: [...new Set(citations.map(({ document }) => document))],
    tags: ["regression"],
  }));
}

export const approvedIdOf = ({ id }: RegressionCase): number => Number(id.slice(PREFIX.length));
