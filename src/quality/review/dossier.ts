import type { Audience } from "../../access/audience.ts";
import { asOutcome } from "../../answer/approved/approved.ts";
import { type Citation, footnotesOf } from "../../answer/outcome.ts";
import { visibleCitations } from "../../answer/visible-citations.ts";
import { KbError } from "../../errors.ts";
import { type SearchDeps, search } from "../../search/search.ts";
import { listFacts } from "../approved/facts.ts";
import { type Feedback, feedbackOn } from "../feedback.ts";
import { questionBefore, readRecord } from "../records.ts";
import type { Reason, ReviewItem } from "./queue.ts";

/** What a reviewer is shown. Nothing in it tells what the judge or another reviewer thought, or who complained. */
export interface Dossier {
  id: number;
  question: string;
  /** The question before it, when it was a follow-up that was not rewritten. */
  earlier?: string | undefined;
  /** Why it is here, as a sentence. */
  why: string;
  /** Markdown. */
  answer: string;
  citations: Citation[];
  /** What the documents say on the subject now, besides what is cited. */
  passages: { document: string; text: string }[];
  feedback: Feedback[];
}

const PASSAGES = 3;

const TOLD_REASONS: Partial<Record<Reason, string>> = {
  "thumbs-down": "It got a 👎.",
  "ask-person": "Someone asked for a person.",
};

export async function dossierOf(item: ReviewItem, viewer: Audience, deps: SearchDeps): Promise<Dossier> {
  const subject = await (item.approvedId ? ofApproved(item.approvedId, viewer, deps) : ofAnswer(item, viewer, deps));
  const hits = await search({ text: item.question, audience: viewer, limit: PASSAGES }, deps);
  const quotes = subject.citations.flatMap((citation) => (citation.kind === "sql" ? [] : citation.quote));
  const passages = hits.filter(({ text }) => !quotes.includes(text)).map(({ document, text }) => ({ document, text }));
  return { id: item.id, question: item.question, passages, ...subject };
}

type Subject = Omit<Dossier, "id" | "question" | "passages">;

async function ofApproved(id: number, viewer: Audience, { db }: SearchDeps): Promise<Subject> {
  const [fact] = await listFacts(db, viewer, id);
  if (!fact) throw new KbError("not-found", "That approved answer has been retired. Take the next item.");
  return {
    why: `${fact.approvedBy} approved this, but ${fact.changed.join(" and ")} has changed since, so it is not being served.`,
    answer: asOutcome({ ...fact, citations: [] }).text,
    citations: [],
    feedback: [],
  };
}

async function ofAnswer({ answerId, reasons }: ReviewItem, viewer: Audience, { db }: SearchDeps): Promise<Subject> {
  const { outcome, findings } = await readRecord(db, answerId ?? "");
  const feedback = await feedbackOn(db, answerId ?? "");
  return {
    earlier: questionBefore(findings),
    why: reasons.flatMap((reason) => TOLD_REASONS[reason] ?? []).join(" ") || "It was picked for a check.",
    answer: outcome.text,
    citations: await visibleCitations(db, viewer, footnotesOf(outcome)),
    feedback,
  };
}
