import type { LanguageModel } from "../../models/language/language-model.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { escapeMarkdown } from "../../text/markdown.ts";
import { isFollowUp } from "../needs-understanding.ts";
import type { Answered } from "../outcome.ts";
import type { Question } from "../question.ts";
import type { Work } from "../work.ts";
import { APPROVED_COLUMNS, type ApprovedAnswer, approvedFor, IS_SERVED } from "./approved-answer.ts";
import { gistOf } from "./gist.ts";
import { isSameQuestion } from "./same-question.ts";

const CANDIDATES = 5;

/** The answer that a reviewer has approved for this question, if there is one. */
export async function answerApproved(question: Question, work: Work): Promise<Answered | undefined> {
  const { db, models, trace, tuning } = work;
  if (!tuning.approved || question.document || isFollowUp(question)) return undefined;
  const llm = models.llm && trace.watch(models.llm);
  const approved = await trace.step("approved", () => findApproved(db, question, llm));
  if (!approved) return undefined;
  trace.note({ route: "approved", approvedId: approved.id });
  return asOutcome(approved);
}

export async function findApproved(
  db: Queryable,
  { text, audience }: Pick<Question, "text" | "audience">,
  llm?: LanguageModel,
): Promise<ApprovedAnswer | undefined> {
  const terms = [...gistOf(text).keys()];
  const candidates = await db.query<ApprovedAnswer>(sql`
    select ${APPROVED_COLUMNS}
    from footnote.approved_answers f,
      lateral (select count(*) as shared from unnest(f.terms) as term where term = any(${terms})) as both_have
    where f.terms && ${terms}::text[] and ${IS_SERVED} and ${approvedFor(audience)}
      -- A question that comes with files is about those.
      and not exists (select from footnote.collections where visibility = 'thread' and places && ${audience.places}::text[])
    order by shared::real / (cardinality(f.terms) + ${terms.length} - shared) desc, f.id desc limit ${CANDIDATES}`);
  for (const [i, candidate] of candidates.entries()) {
    // Only the nearest is worth a call to a language model.
    if (await isSameQuestion(text, candidate, i === 0 ? llm : undefined)) return candidate;
  }
  return undefined;
}

export function asOutcome({ answer, citations, approvedBy, approvedAt }: ApprovedAnswer): Answered {
  return {
    kind: "answered",
    status: "approved",
    text: [escapeMarkdown(answer), citations.map(({ n }) => `[${n}]`).join("")].join(" ").trim(),
    citations,
    notes: [`Approved by ${approvedBy} on ${approvedAt.toISOString().slice(0, 10)}.`],
    confident: true,
  };
}
