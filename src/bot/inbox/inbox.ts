import { type Queryable, sql } from "../../store/database.ts";
import type { AnnouncementEvent, ChatEvent } from "../events.ts";
import type { Retry } from "./retries.ts";

/** A question never waits behind a file, nor behind another question's attachments. */
export type QueueName = "questions" | "attachments" | "files";

export interface NewEntry {
  key: string;
  platform: string;
  queue: QueueName;
  conversation: string | undefined;
  event: ChatEvent | AnnouncementEvent;
  revision: number;
}

/** Says that an event needs a worker. */
export interface Reminder {
  id: string;
  platform: string;
  queue: QueueName;
  turns: number;
}

/** An event in one worker's hands. */
export interface Entry extends Reminder {
  event: ChatEvent | AnnouncementEvent;
  revision: number;
  attempts: number;
  /** Since it was received. */
  ageMs: number;
  /** Whether an earlier turn had begun to reply in private. */
  whispered: boolean;
}

/** How long after a worker's last sign of life another may take over. */
export const LEASE_MS = 15_000;

export const takenOver = (): Error => new Error("Another worker has taken over.");

const after = (ms: number): ReturnType<typeof sql> => sql`now() + ${ms} * interval '1 millisecond'`;

/** Gives nothing for a second delivery. An edit that changes the text, or adds the bot's mention, makes it due again. */
export async function record(db: Queryable, entry: NewEntry): Promise<Reminder | undefined> {
  const [reminder] = await db.query<Reminder>(sql`
    insert into footnote.chat_events as old (key, platform, queue, conversation, event, revision)
    values (${entry.key}, ${entry.platform}, ${entry.queue}, ${entry.conversation}, ${JSON.stringify(entry.event)}, ${entry.revision})
    on conflict (key) do update set event = excluded.event, revision = excluded.revision, done = false, attempts = 0, busy = true
      where excluded.revision > old.revision and (excluded.event -> 'text' <> old.event -> 'text'
        or excluded.event ->> 'to' = 'bot' and old.event ->> 'to' <> 'bot')
    returning id, platform, queue, turns`);
  return reminder;
}

/** Gives nothing if the event is done, or another worker has it. */
export async function take(db: Queryable, id: string): Promise<Entry | undefined> {
  const [entry] = await db.query<Entry>(sql`
    update footnote.chat_events set turns = turns + 1, attempts = attempts + 1, due_at = ${after(LEASE_MS)}
    where id = ${id} and not done and due_at <= now()
    returning id, queue, turns, platform, event, revision, attempts, whispered,
      round(extract(epoch from now() - received_at) * 1000)::float8 as "ageMs"`);
  return entry;
}

/** Keeps other workers away for another lease. */
export async function renew(db: Queryable, { id, turns }: Entry): Promise<void> {
  await db.query(sql`
    update footnote.chat_events set due_at = ${after(LEASE_MS)} where id = ${id} and turns = ${turns} and not done`);
}

/** Lets go of an event that has failed, until its next attempt. */
export async function postpone(db: Queryable, { id, turns }: Entry, { inMs, counts }: Retry): Promise<void> {
  await db.query(sql`
    update footnote.chat_events set due_at = ${after(inMs)}, attempts = greatest(attempts - ${counts ? 0 : 1}, 0)
    where id = ${id} and turns = ${turns} and not done`);
}

/** Comes right before a reply is sent. Throws if another worker has taken over, and will send one itself. */
export async function beginReply(db: Queryable, { id, turns }: Entry, way: "post" | "whisper"): Promise<void> {
  const held = await db.query(sql`
    update footnote.chat_events set due_at = ${after(LEASE_MS)}, ${way === "post" ? sql`posting` : sql`whispered`} = true
    where id = ${id} and turns = ${turns} and not done returning id`);
  if (held.length === 0) throw takenOver();
}

/** A message that was edited in the meantime stays due. */
export async function finish(db: Queryable, { id, turns, revision }: Entry): Promise<void> {
  await db.query(sql`
    update footnote.chat_events set done = (revision = ${revision}), due_at = now(), posting = false
    where id = ${id} and turns = ${turns}`);
}

/** All that no worker has in hand, from which the queue can be built again. */
export function dueEntries(db: Queryable, platforms: string[], kind?: Entry["event"]["kind"]): Promise<Reminder[]> {
  return db.query<Reminder>(sql`
    select id, platform, queue, turns from footnote.chat_events
    where not done and due_at <= now() and platform = any(${platforms}) and coalesce(event ->> 'kind' = ${kind}, true)
    order by received_at`);
}

/** How many events wait or are being dealt with, on all platforms. */
export async function waitingEvents(db: Queryable): Promise<Record<QueueName, number>> {
  const rows = await db.query<{ queue: QueueName; count: number }>(sql`
    select queue, count(*)::int from footnote.chat_events where not done group by queue`);
  return { questions: 0, attachments: 0, files: 0, ...Object.fromEntries(rows.map((row) => [row.queue, row.count])) };
}

/** For a process that knows itself to be the only worker: whoever held these is dead. */
export async function releaseAll(db: Queryable): Promise<void> {
  await db.query(sql`update footnote.chat_events set due_at = now() where not done`);
}

/** Interactions carry tokens, and are of no use once handled. Messages stay: they are their threads' history. */
export async function forgetInteractions(db: Queryable): Promise<void> {
  await db.query(sql`
    delete from footnote.chat_events where done and conversation is null and received_at < now() - interval '1 day'`);
}

/** For a message that turned out to be no concern of the bot's. It stays if it has a reply, or was edited meanwhile. */
export async function discard(db: Queryable, { id, revision }: Entry): Promise<void> {
  await db.query(sql`
    delete from footnote.chat_events
    where id = ${id} and revision = ${revision}
      and not exists (select from footnote.chat_replies where event_id = ${id})`);
}
