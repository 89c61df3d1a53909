import { asOutcome, findApproved } from "../../answer/approved/approved.ts";
import type { Answered } from "../../answer/outcome.ts";
import type { Question } from "../../answer/question.ts";
import { withoutModel } from "../../answer/without-model.ts";
import { type AnswerDeps, startWork } from "../../answer/work.ts";
import { queryOne, sql } from "../../store/database.ts";
import { announce } from "../announcements.ts";
import { type AnswerRecord, RECORD_COLUMNS } from "../records.ts";
import { retold } from "../retold.ts";
import { before, MINUTE } from "../time.ts";

/** Each costs a search. The rest wait for the next sweep. */
const BATCH = 50;
/** A new document is given this long to get its vectors. */
const EMBEDDING_MS = 10 * MINUTE;

/** Asks open questions again once there is something new to answer from, and tells those who now have an answer. */
export async function closeGaps(deps: AnswerDeps, now: Date, signal?: AbortSignal): Promise<void> {
  const { db } = deps;
  const known = await latestKnowledge(deps, now);
  const open = await db.query<AnswerRecord>(sql`
    select ${RECORD_COLUMNS} from footnote.gap_questions g join footnote.answers a on a.id = g.answer_id
    where closed_at is null and tried_until < ${known}::timestamptz
      -- The asker of a question that was corrected has been told by the review.
      and not exists (select from footnote.approved_answers where answer_id = a.id)
    order by tried_until limit ${BATCH}`);
  for (const record of open) {
    if (signal?.aborted) return;
    const answer = await answerNow(record, deps);
    await db.transaction(async (tx) => {
      const [tried] = await tx.query(sql`
        update footnote.gap_questions set tried_until = ${known}, closed_at = ${answer && now}
        where answer_id = ${record.id} and closed_at is null returning gap`);
      if (!tried || !answer) return;
      const news =
        answer.status === "approved"
          ? "A reviewer has answered this question."
          : "A new document answers this question.";
      await announce(tx, {
        key: `gap/${record.id}`,
        to: { answerId: record.id },
        markdown: retold(news, record.question, answer),
      });
    });
  }
}

/** When the last thing was learned, as text to keep its microseconds. Null while a new document is being embedded. */
async function latestKnowledge({ db, models }: AnswerDeps, now: Date): Promise<string | null> {
  const { known } = await queryOne<{ known: string | null }>(
    db,
    sql`
      select case when not (${models.embedder !== undefined} and exists (
          select from footnote.documents d join footnote.passages p on p.document_id = d.id
          where d.stored_at > ${before(now, EMBEDDING_MS)} and not exists (select from footnote.vectors where passage_id = p.id)))
        then greatest(
          (select max(stored_at) from footnote.documents), (select max(approved_at) from footnote.approved_answers))::text
        end as known`,
  );
  return known;
}

/** With the asker's own audience, and with no language model: every new document would cost a call for every gap. */
async function answerNow(record: AnswerRecord, deps: AnswerDeps): Promise<Answered | undefined> {
  const { id, question: text, audience, findings, outcome: missed } = record;
  const history = findings.understood?.question ? [] : (findings.asked?.history ?? []);
  const question: Question = {
    text,
    history,
    audience,
    document: findings.asked?.document,
    origin: { surface: "gaps" },
  };
  const approved = await findApproved(deps.db, question);
  if (approved) return approved.id === findings.approvedId ? undefined : asOutcome(approved);

  const outcome = await withoutModel(question, startWork(question, deps));
  if (outcome.kind !== "answered" || outcome.text === missed.text) return undefined;
  // What was there to be found at the time is no news, even where its document has been saved again since.
  const seen = (findings.passages ?? []).map((passage) => passage.text);
  const fresh = outcome.citations.flatMap((cited) =>
    cited.kind === "web" || (cited.kind === "passage" && seen.some((old) => old.includes(cited.quote)))
      ? []
      : cited.documentId,
  );
  const news = await deps.db.query(sql`
    select from footnote.documents where id = any(${fresh}) and stored_at > (select asked_at from footnote.answers where id = ${id})`);
  return news.length > 0 ? outcome : undefined;
}
