import { randomUUID } from "node:crypto";
import { forgetAccess } from "../../access/forget.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import { clearHistory } from "./clear-history.ts";
import { removeDocuments } from "./remove-documents.ts";

/** How much was deleted. Their reviews are kept, without their name. */
export type Forgotten = Record<
  "questions" | "messages" | "votes" | "approvedAnswers" | "reviews" | "documents",
  number
>;

const NAMELESS = "a former reviewer";

interface Person {
  id: string;
  /** Conditions that a column holds their key, or the name of their platform. */
  isKey(column: Sql): Sql;
  isPlatform(column: Sql): Sql;
}

/** Takes `U024BE7LH`, `<@U024BE7LH>` or `slack:U024BE7LH`. Without a platform, it is that id on any. */
function personOf(user: string): Person {
  const [, platform, id] = /^(?:([a-z]+):)?<?@?([\p{L}\p{N}_.-]+)>?$/u.exec(user.trim()) ?? [];
  if (!id) throw new KbError("usage", "Name the person by their id, such as U024BE7LH or discord:80351110224678912.");
  const isPlatform = (column: Sql): Sql => (platform ? sql`split_part(${column}, ':', 1) = ${platform}` : sql`true`);
  return { id, isPlatform, isKey: (column) => sql`(split_part(${column}, ':@', 2) = ${id} and ${isPlatform(column)})` };
}

/** Deletes what a person asked, said and attached, and takes their name off what they did for the team. */
export async function forget(app: App, user: string): Promise<Forgotten> {
  const person = personOf(user);
  const { isKey } = person;
  // First, while the documents still say whose they are: what is interrupted here can be run again.
  const documents = await removeDocuments(
    app,
    sql`${isKey(sql`c.name`)} or c.visibility = 'thread' and ${isKey(sql`d.added_by`)}`,
  );
  return app.db.transaction(async (tx) => {
    const forgotten = { ...(await deleteWords(tx, person)), reviews: await removeName(tx, person), documents };
    await tx.query(sql`delete from footnote.collections where ${isKey(sql`name`)}`);
    await forgetAccess(tx, isKey);
    return forgotten;
  });
}

const count = async (tx: Queryable, statement: Sql): Promise<number> =>
  (await tx.query(sql`${statement} returning 1`)).length;

async function deleteWords(
  tx: Queryable,
  { id, isKey, isPlatform }: Person,
): Promise<Omit<Forgotten, "reviews" | "documents">> {
  const theirEvents = sql`${isPlatform(sql`platform`)}
    and ${id} in (event ->> 'user', event #>> '{message,user}', event #>> '{asker,user}')`;
  // Other people's answers in the same threads hold copies of this person's turns.
  const theirThreads = sql`select conversation from footnote.chat_events where ${theirEvents}`;
  await clearHistory(tx, sql`select id from footnote.chat_events where conversation in (${theirThreads})`);
  // What was announced lately may quote their question, or name them as an approver.
  await tx.query(sql`delete from footnote.chat_events where done and event ->> 'kind' = 'announcement'`);
  await tx.query(sql`delete from footnote.announcements where ${isKey(sql`channel`)}`);
  await tx.query(sql`delete from footnote.hallucination_reports where ${isKey(sql`person`)}`);
  const votes = await count(tx, sql`delete from footnote.votes where ${isKey(sql`person`)}`);
  for (const table of [sql`footnote.feedback`, sql`footnote.escalations`, sql`footnote.allowances`]) {
    await tx.query(sql`delete from ${table} where ${isKey(sql`person`)}`);
  }
  return {
    votes,
    approvedAnswers: await count(
      tx,
      sql`delete from footnote.approved_answers where ${isKey(sql`asker`)} or ${isKey(sql`audience`)}`,
    ),
    questions: await count(tx, sql`delete from footnote.answers where ${isKey(sql`asker`)}`),
    messages: await count(tx, sql`delete from footnote.chat_events where ${theirEvents}`),
  };
}

async function removeName(tx: Queryable, { id, isKey, isPlatform }: Person): Promise<number> {
  const theirApprovals = sql`select id from footnote.approved_answers where ${isKey(sql`approver`)}`;
  await tx.query(sql`
    update footnote.answers set outcome = jsonb_set(outcome, '{notes}', ${JSON.stringify([`Approved by ${NAMELESS}.`])})
    where (trace #>> '{findings,approvedId}')::int in (${theirApprovals})`);
  await tx.query(
    sql`update footnote.approved_answers set approver = null, approver_name = ${NAMELESS} where id in (${theirApprovals})`,
  );
  for (const table of [sql`footnote.documents`, sql`footnote.sources`]) {
    await tx.query(sql`update ${table} set added_by = null where ${isKey(sql`added_by`)}`);
  }
  await tx.query(
    sql`update footnote.channels set experts = array_remove(experts, ${id}) where ${isPlatform(sql`place`)}`,
  );
  // One pseudonym for all their reviews keeps the agreement figures whole.
  return count(
    tx,
    sql`update footnote.reviews set reviewer = ${randomUUID()}, reviewer_name = ${NAMELESS}, leased_until = null where ${isKey(sql`reviewer`)}`,
  );
}
