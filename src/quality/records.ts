// How the quality loop reads the record of answers. The SQL here is all about `footnote.answers a`.
import { type Audience, visibleDocuments } from "../access/audience.ts";
import { approvedFor } from "../answer/approved/approved-answer.ts";
import type { Findings } from "../answer/findings.ts";
import type { Outcome } from "../answer/outcome.ts";
import { earlierQuestions } from "../answer/question.ts";
import { KbError } from "../errors.ts";
import { type Queryable, queryOne, type Sql, sql } from "../store/database.ts";

export interface AnswerRecord {
  id: string;
  /** In a form that stands alone, where a model rewrote it. */
  question: string;
  asker: string | null;
  audience: Audience;
  outcome: Outcome;
  findings: Findings;
}

export const QUESTION: Sql = sql`coalesce(a.trace #>> '{findings,understood,question}', a.question)`;

export const RECORD_COLUMNS: Sql = sql`
  a.id, ${QUESTION} as question, a.asker, a.audience, a.outcome, a.trace -> 'findings' as findings`;

/** Neither an evaluation's question, nor one that the bot overheard and let pass. */
export const IN_PRODUCTION: Sql = sql`(
  a.surface <> 'eval' and not exists (
    select from footnote.chat_events e where e.id = a.id and e.event ->> 'to' <> 'bot'
      and not exists (select from footnote.chat_replies where event_id = e.id)))`;

/** The question before a follow-up, where the follow-up was not rewritten and so makes no sense alone. */
export function questionBefore({ understood, asked }: Findings): string | undefined {
  return understood?.question ? undefined : earlierQuestions(asked?.history ?? []).at(-1);
}

export function votedOn(vote: "up" | "down"): Sql {
  return sql`exists (select from footnote.votes where answer_id = a.id and vote = ${vote})`;
}

export function readRecord(db: Queryable, id: string): Promise<AnswerRecord> {
  return queryOne<AnswerRecord>(db, sql`select ${RECORD_COLUMNS} from footnote.answers a where id = ${id}`);
}

/** For the operator: the answer of an id as it was typed, or else the last that was given on the command line. */
export async function findAnswer(db: Queryable, id: string | undefined): Promise<AnswerRecord> {
  const [found] = await db.query<AnswerRecord>(sql`
    select ${RECORD_COLUMNS} from footnote.answers a
    where ${id ? sql`a.id::text = lower(${id})` : sql`a.surface in ('cli', 'chat')`} order by a.asked_at desc limit 1`);
  if (found) return found;
  throw new KbError(
    "not-found",
    id ? "No answer has that id. kb ask --json gives it." : "Nothing has been asked here yet.",
  );
}

/** Whether `viewer` could have read the question where it was asked. */
export function questionOpenTo({ clearance, places }: Audience): Sql {
  if (clearance === "operator") return sql`true`;
  return sql`coalesce(
    a.audience ->> 'confinedTo' = any(${places}), a.audience ->> 'clearance' = any(${["public", clearance]}))`;
}

/** The team's figures count every question. Those that outsiders see count only what they could read. */
export function countedFor(viewer: Audience): Sql {
  return viewer.clearance === "public" ? sql`(${IN_PRODUCTION} and ${questionOpenTo(viewer)})` : IN_PRODUCTION;
}

/** Whether a reviewer may read the question, the answer and what it cites. */
export function reviewableBy(viewer: Audience): Sql {
  if (viewer.clearance === "operator") return sql`true`;
  const askedHere = sql`coalesce(a.audience ->> 'confinedTo', a.channel) = any(${viewer.places})`;
  // Whoever complains of a private answer is told that a reviewer will read it.
  const sentIn = sql`(a.audience ->> 'confinedTo' = a.asker and (
    exists (select from footnote.votes where answer_id = a.id and person = a.asker and vote = 'down')
    or exists (select from footnote.escalations where answer_id = a.id and person = a.asker)))`;
  const sourcesOpen = sql`case
    when a.status = 'refused' then true
    when a.status = 'approved' then exists (
      select from footnote.approved_answers f
      where f.id = (a.trace #>> '{findings,approvedId}')::int and ${approvedFor(viewer)})
    -- An overview or a question back names documents without citing them.
    else jsonb_array_length(a.outcome -> 'citations') > 0 and not exists (
      select from jsonb_array_elements(a.outcome -> 'citations') as citation,
        jsonb_array_elements_text(coalesce(citation -> 'joinedIds', '[]') || (citation -> 'documentId')) as cited (id)
      where cited.id::int not in (${visibleDocuments(viewer)})) end`;
  return sql`coalesce(${askedHere} or (${questionOpenTo(viewer)} or ${sentIn}) and ${sourcesOpen}, false)`;
}

/** Stands for every place that can't be named: a DM's id would tell who asked, and so who voted. */
export const PRIVATE_PLACES = "private";

/** Where a question was asked, as far as `viewer` may know: its channel, or else the way in, such as `console`. */
export function channelFor(viewer: Audience): Sql {
  return sql`case
    when a.channel is null then a.surface
    when a.audience ->> 'confinedTo' = a.asker or not ${questionOpenTo(viewer)} then ${PRIVATE_PLACES}
    else a.channel end`;
}
