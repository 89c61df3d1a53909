import { KbError } from "../../errors.ts";
import { despiteOutage } from "../../runtime/outage.ts";
import { type Queryable, sql } from "../../store/database.ts";
import type { Card } from "../cards/card.ts";
import type { Destination, MessageRef } from "../events.ts";
import { channelKey, messageKey } from "../keys.ts";
import type { Platform, Posted } from "../platform.ts";
import { beginReply, type Entry, LEASE_MS, takenOver } from "./inbox.ts";

/** The one reply in a thread that an event gets, however often it is handled. */
export interface Reply {
  /** Makes this card the reply: posts it, or rewrites what is there. */
  show(card: Card): Promise<void>;
  exists(): Promise<boolean>;
}

export function replyTo(to: Destination, entry: Entry, db: Queryable, platform: Platform): Reply {
  const replyId = entry.id;
  let shown: Posted[] | undefined;
  let recorded: Posted[] = [];

  async function posted(): Promise<Posted[]> {
    const statement = sql`select message from footnote.chat_replies where event_id = ${replyId} order by part`;
    const rows = await despiteOutage(LEASE_MS, () => db.query<{ message: Posted }>(statement));
    recorded = rows.map(({ message }) => message);
    if (entry.turns === 1 || shown) return shown ?? recorded;
    // An earlier turn may have died between posting and recording.
    const found = await platform.findReply(to, replyId).catch((error) => {
      if (error instanceof KbError && error.code === "forbidden") return [];
      throw error;
    });
    return found.length > 0 ? found : recorded;
  }

  /** False if another worker has recorded a message of its own for this part since this one looked. */
  async function record(part: number, message: Posted): Promise<boolean> {
    const expected = [message, recorded[part] ?? message].map((known) => messageKey(platform, known));
    const rows = await db.query(sql`
      insert into footnote.chat_replies as old (event_id, part, message_key, message)
      values (${replyId}, ${part}, ${messageKey(platform, message)}, ${JSON.stringify(message)})
      on conflict (event_id, part) do update set message_key = excluded.message_key, message = excluded.message
        where old.message_key = any(${expected})
      returning part`);
    return rows.length > 0;
  }

  async function showPart(part: number, content: unknown, before: Posted | undefined): Promise<Posted> {
    await despiteOutage(LEASE_MS, () => beginReply(db, entry, "post"));
    const key = { replyId, part, revision: entry.revision };
    const message = await (before ? platform.edit(before, content, key) : platform.post(to, content, key));
    if (await despiteOutage(LEASE_MS, () => record(part, message))) return message;
    // This worker was out of touch for longer than its lease while its post was under way.
    await platform.delete(message);
    throw takenOver();
  }

  return {
    exists: async () => (await posted()).length > 0,
    async show(card) {
      const [parts, existing] = await Promise.all([platform.render(card), posted()]);
      const messages: Posted[] = [];
      shown = undefined;
      for (const [part, content] of parts.entries()) messages.push(await showPart(part, content, existing[part]));
      if (existing.length > parts.length) {
        for (const leftOver of existing.slice(parts.length)) await platform.delete(leftOver);
        await db.query(sql`delete from footnote.chat_replies where event_id = ${replyId} and part >= ${parts.length}`);
      }
      shown = messages;
    },
  };
}

/** The answer that one of the bot's messages shows, if any. */
export async function answerShownBy(
  db: Queryable,
  platform: Platform,
  message: MessageRef,
): Promise<string | undefined> {
  const [row] = await db.query<{ id: string }>(sql`
    select a.id from footnote.chat_replies r join footnote.answers a on a.id = r.event_id
    where r.message_key = ${messageKey(platform, message)}`);
  return row?.id;
}

/** Whether a message that is not known as a reply may yet turn out to be one: a worker may have died as it posted. */
export async function isPostingIn(db: Queryable, platform: Platform, channel: string): Promise<boolean> {
  const posting = await db.query(sql`
    select from footnote.chat_events
    where not done and posting and starts_with(conversation, ${`${channelKey(platform, channel)}/`}) limit 1`);
  return posting.length > 0;
}
