// What follows from the reviewers' verdict on an item.

import { OPERATOR } from "../../access/audience.ts";
import { asOutcome } from "../../answer/approved/approved.ts";
import type { ApprovedAnswer } from "../../answer/approved/approved-answer.ts";
import { documentsOf } from "../../answer/citations.ts";
import { footnotesOf } from "../../answer/outcome.ts";
import type { SearchDeps } from "../../search/search.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import { announce } from "../announcements.ts";
import { type Approval, approve, type Reviewer, retire } from "../approved/approve.ts";
import { findBacking } from "../approved/backing.ts";
import { listFacts } from "../approved/facts.ts";
import { readRecord } from "../records.ts";
import { retold } from "../retold.ts";
import type { ReviewItem } from "./queue.ts";
import type { Verdict } from "./verdicts.ts";

export interface Opinion {
  reviewer: Reviewer;
  verdict: Verdict;
  correction?: string | null | undefined;
  /** The question in the reviewer's words. */
  question?: string | null | undefined;
}

export interface Decision {
  verdict: Verdict;
  approval?: Approval | undefined;
  /** The approved answer that was under review, if it is not to stand as it is. */
  retires?: number | undefined;
}

/** Searches the documents, so it is done before the transaction that carries it out. */
export async function decide(
  item: ReviewItem,
  verdict: Verdict,
  opinions: Opinion[],
  deps: SearchDeps,
): Promise<Decision> {
  const winners = opinions.filter((opinion) => (opinion.verdict === "correct") === (verdict === "correct"));
  const lead = winners.findLast(({ correction }) => correction) ?? winners.at(-1);
  const record = item.approvedId || !item.answerId ? undefined : await readRecord(deps.db, item.answerId);
  const servedId = item.approvedId ?? record?.findings.approvedId;
  // A reviewer who rewords the question of an answer that was served says that it was served for the wrong question.
  const revises = servedId !== undefined && (item.approvedId || !lead?.question);
  const [old] = revises ? await listFacts(deps.db, OPERATOR, servedId) : [];

  const answer = lead?.correction ?? (item.approvedId && verdict === "correct" ? old?.answer : undefined);
  if (!lead || !answer) return { verdict, retires: verdict === "correct" ? undefined : old?.id };

  const basis = old
    ? await basisOf(old.id, deps.db)
    : record && {
        question: record.question,
        asker: record.asker,
        readers: record.audience,
        documentIds: footnotesOf(record.outcome).flatMap(documentsOf),
      };
  if (!basis) return { verdict };
  const reworded = lead.question ? { question: lead.question, asker: null } : {};
  const approval = { ...basis, ...reworded, answer, answerId: item.answerId, approver: lead.reviewer };
  const citations = await findBacking(approval, basis.readers, deps);
  return { verdict, approval: { ...approval, citations }, retires: old?.id };
}

/** What a new version of an approved answer takes over. */
function basisOf(id: number, db: Queryable): Promise<Omit<Approval, "answer" | "citations" | "approver">> {
  return queryOne(
    db,
    sql`
    select question, asker, readers, collections,
      array(select document_id from footnote.approved_sources where approved_id = id) as "documentIds"
    from footnote.approved_answers where id = ${id}`,
  );
}

/** Closes the item, and gives the answer that is now approved, if any. */
export async function carryOut(
  tx: Queryable,
  item: ReviewItem,
  { verdict, approval, retires }: Decision,
  now: Date,
): Promise<ApprovedAnswer | undefined> {
  await tx.query(sql`update footnote.review_items set closed_at = ${now}, verdict = ${verdict} where id = ${item.id}`);
  if (retires) await retire(tx, retires, now);
  const approved = approval && (await approve(tx, approval, now));
  if (approved && item.answerId && !item.approvedId) {
    const markdown = retold("A reviewer has answered this question.", item.question, asOutcome(approved));
    await announce(tx, { key: `correction/${item.id}`, to: { answerId: item.answerId }, markdown });
  }
  return approved;
}
