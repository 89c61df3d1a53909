// To people, approved answers are "facts".
import type { Audience } from "../../access/audience.ts";
import { recordAction } from "../../access/audit.ts";
import type { Caller } from "../../access/caller.ts";
import {
  APPROVED_COLUMNS,
  type ApprovedAnswer,
  approvedFor,
  CHANGED_SOURCES,
} from "../../answer/approved/approved-answer.ts";
import { KbError } from "../../errors.ts";
import type { SearchDeps } from "../../search/search.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { type Approval, approve, checkedAnswer, checkedQuestion, retire } from "./approve.ts";
import { findBacking } from "./backing.ts";

export interface Fact extends ApprovedAnswer {
  /** The documents that have changed under it. While there are any, it is not served. */
  changed: string[];
}

/** Those that are not retired, newest first. */
export function listFacts(db: Queryable, viewer: Audience, id?: number): Promise<Fact[]> {
  return db.query<Fact>(sql`
    select ${APPROVED_COLUMNS}, array(${CHANGED_SOURCES}) as changed from footnote.approved_answers f
    where retired_at is null and ${approvedFor(viewer)} and f.id = coalesce(${id}, f.id) order by f.id desc`);
}

export async function addFact(
  given: Pick<Approval, "question" | "answer" | "readers" | "approver">,
  deps: SearchDeps,
  now: Date,
): Promise<ApprovedAnswer> {
  const fact = { ...given, question: checkedQuestion(given.question), answer: checkedAnswer(given.answer) };
  const citations = await findBacking(fact, fact.readers, deps);
  return deps.db.transaction(async (tx) => {
    const added = await approve(tx, { ...fact, citations }, now);
    await recordAction(tx, { id: given.approver.key, name: given.approver.name }, "fact.add", `fact ${added.id}`);
    return added;
  });
}

export async function retireFact(db: Queryable, caller: Omit<Caller, "role">, id: number, now: Date): Promise<Fact> {
  const [fact] = await listFacts(db, caller.audience, id);
  if (!fact) throw new KbError("not-found", `There is no fact ${id}. List the facts to see their numbers.`);
  await retire(db, id, now);
  await recordAction(db, caller, "fact.retire", `fact ${id}`);
  return fact;
}
