import { type Audience, visibleCollections } from "../../access/audience.ts";
import { type Sql, sql } from "../../store/database.ts";
import type { PassageCitation } from "../outcome.ts";

export interface ApprovedAnswer {
  id: number;
  question: string;
  /** Plain text, as the reviewer wrote it. */
  answer: string;
  /** The sources' sentences that bear it out. There may be none: a reviewer can know more than the documents. */
  citations: PassageCitation[];
  /** `public`, `team`, or the one place in which it may be read. */
  audience: string;
  collections: string[];
  approvedBy: string;
  approvedAt: Date;
}

// These are all about `footnote.approved_answers f`.

export const APPROVED_COLUMNS: Sql = sql`
  f.id, f.question, f.answer, f.citations, f.audience, f.collections,
  f.approver_name as "approvedBy", f.approved_at as "approvedAt"`;

/** A subquery for the names of the documents that it rests on, and that have since been changed or removed. */
export const CHANGED_SOURCES: Sql = sql`
  select s.name from footnote.approved_sources s where s.approved_id = f.id
    and not exists (select from footnote.documents d where d.id = s.document_id and d.sha256 = s.sha256)`;

export const IS_SERVED: Sql = sql`(f.retired_at is null and not exists (${CHANGED_SOURCES}))`;

export function approvedFor(audience: Audience): Sql {
  const { clearance, places } = audience;
  if (clearance === "operator") return sql`true`;
  return sql`(
    f.audience = any(${["public", clearance, ...places]}) and f.collections <@ array(${visibleCollections(audience)}))`;
}
