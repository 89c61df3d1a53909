import type { App } from "../app.ts";
import { listDocuments, removeDocument } from "../ingest/documents.ts";
import { sweepOriginals } from "../ingest/originals.ts";
import { sql } from "../store/database.ts";
import { forgetInteractions } from "./inbox/inbox.ts";

const EVERY_MS = 3_600_000;
const ATTACHMENT_DAYS = 30;

export async function startHousekeeping(app: App): Promise<void> {
  const queue = app.jobs.queue<object>("housekeeping");
  await queue.work(async () => {
    await forgetInteractions(app.db);
    await forgetAttachments(app);
    await sweepOriginals(app);
  });
  await queue.repeat("hourly", EVERY_MS, {});
}

/** Nobody can list or remove a question's files, so they go once their thread has been quiet for long enough. */
export async function forgetAttachments(app: App): Promise<void> {
  const quiet = await app.db.query<{ name: string }>(sql`
    select name from footnote.collections c where visibility = 'thread' and not exists (
      select from footnote.chat_events
      where conversation = c.name and received_at > now() - make_interval(days => ${ATTACHMENT_DAYS}))`);
  for (const { name } of quiet) {
    const attachments = await listDocuments(app.db, { clearance: "public", places: [name], collections: [] });
    for (const attachment of attachments) await removeDocument(attachment, app);
    await app.db.query(sql`delete from footnote.collections where name = ${name}`);
  }
}
