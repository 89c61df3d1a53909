import { pruneAccess } from "../../access/forget.ts";
import type { App } from "../../app.ts";
import { removeRunsBefore } from "../../evals/runs/write.ts";
import { sql } from "../../store/database.ts";
import { before, DAY } from "../time.ts";
import { clearHistory } from "./clear-history.ts";
import { removeDocuments } from "./remove-documents.ts";

/**
 * Deletes the questions that are past the retention period. Their votes, feedback, judgements, reviews and gaps go with
 * them. An approved answer is knowledge, and stays until it is retired.
 */
export async function applyRetention(app: App, now: Date): Promise<void> {
  const { retentionDays } = app.config.privacy;
  if (retentionDays === 0) return;
  const limit = before(now, retentionDays * DAY);
  // The answers that stay, in conversations that began with one that goes.
  const laterInChats = sql`
    select id from footnote.chat_events where received_at >= ${limit}
      and conversation in (select conversation from footnote.chat_events where received_at < ${limit})`;
  const laterInConsole = sql`
    select answer_id from footnote.console_turns where conversation in (
      select conversation from footnote.console_turns join footnote.answers on id = answer_id
      where asked_at < ${limit})`;
  await app.db.transaction(async (tx) => {
    await clearHistory(tx, laterInChats);
    await clearHistory(tx, laterInConsole);
    await tx.query(sql`delete from footnote.answers where asked_at < ${limit}`);
    await tx.query(sql`delete from footnote.chat_events where received_at < ${limit} and done`);
    await removeRunsBefore(tx, limit);
    await tx.query(sql`delete from footnote.hallucination_reports where checked_at < ${limit}`);
    await tx.query(sql`delete from footnote.allowances where used_at < ${limit}`);
    await tx.query(sql`delete from footnote.approved_answers where retired_at is not null and approved_at < ${limit}`);
    await pruneAccess(tx, limit);
  });
  await removeDocuments(app, sql`c.visibility = 'thread' and d.stored_at < ${limit}`);
}
