import type { Audience } from "../../access/audience.ts";
import { APPROVED_COLUMNS, type ApprovedAnswer } from "../../answer/approved/approved-answer.ts";
import { gistOf } from "../../answer/approved/gist.ts";
import { isLookAlike } from "../../answer/approved/look-alike.ts";
import type { PassageCitation } from "../../answer/outcome.ts";
import { MAX_QUESTION_CHARACTERS } from "../../answer/question.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import { clean, oneLine } from "../../text/clean.ts";

export interface Reviewer {
  /** Such as `slack:@U024BE7LH`. */
  key: string;
  name: string;
}

export interface Approval {
  question: string;
  answer: string;
  citations: PassageCitation[];
  /** Whom it is for. It is served to others only if they could have read what was said to these. */
  readers: Audience;
  /** Documents that it rests on without citing them, such as the one that it puts right. */
  documentIds?: number[];
  /** Those that a reader must be able to see, besides the collections of its documents. */
  collections?: string[];
  answerId?: string | null;
  /** Who put the question in these words. */
  asker?: string | null;
  approver: Reviewer;
}

const LONGEST_ANSWER = 6_000;

export function checkedQuestion(input: string): string {
  const question = withinLimit("question", oneLine(clean(input)), MAX_QUESTION_CHARACTERS);
  if (gistOf(question).size > 0) return question;
  throw new KbError("usage", "The question has no words to be found by. Give it in full.");
}

export function checkedAnswer(input: string): string {
  return withinLimit("answer", clean(input).trim(), LONGEST_ANSWER);
}

function withinLimit(name: string, text: string, limit: number): string {
  if (!text) throw new KbError("usage", `The ${name} is empty.`);
  if (text.length > limit)
    throw new KbError("too-large", `The ${name} can be ${limit} characters at most. Shorten it.`);
  return text;
}

/** Stores an approved answer, in the place of any for the same question and readers. Call it in a transaction. */
export async function approve(tx: Queryable, approval: Approval, now: Date): Promise<ApprovedAnswer> {
  const { question, answer, citations, readers, approver, documentIds = [], collections = [] } = approval;
  const audience = readers.confinedTo ?? (readers.clearance === "public" ? "public" : "team");
  const terms = [...gistOf(question).keys()];
  const restsOn = [...documentIds, ...citations.map(({ documentId }) => documentId)];
  const rivals = await tx.query<{ id: number; question: string }>(sql`
    select id, question from footnote.approved_answers
    where retired_at is null and audience = ${audience} and terms @> ${terms}::text[] and terms <@ ${terms}::text[]`);
  for (const rival of rivals) if (!isLookAlike(question, rival.question)) await retire(tx, rival.id, now);

  const approved = await queryOne<ApprovedAnswer>(
    tx,
    sql`
      insert into footnote.approved_answers as f
        (question, terms, answer, citations, audience, readers, collections, approver, approver_name, approved_at, answer_id, asker)
      values (${question}, ${terms}, ${answer}, ${JSON.stringify(citations)}, ${audience}, ${JSON.stringify(readers)},
        array(select collection from footnote.documents where id = any(${restsOn}) union select unnest(${collections}::text[])),
        ${approver.key}, ${approver.name}, ${now}, ${approval.answerId}, ${approval.asker})
      returning ${APPROVED_COLUMNS}`,
  );
  await tx.query(sql`
    insert into footnote.approved_sources (approved_id, document_id, name, sha256)
    select ${approved.id}, id, name, sha256 from footnote.documents where id = any(${restsOn})`);
  return approved;
}

export async function retire(db: Queryable, id: number, now: Date): Promise<void> {
  await db.query(sql`update footnote.approved_answers set retired_at = ${now} where id = ${id} and retired_at is null`);
}
