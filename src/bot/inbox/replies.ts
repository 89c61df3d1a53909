import { KbError } from "../../errors.ts";
import { type Queryable, sql } from "../../store/database.ts";
import type { Card } from "../cards/card.ts";
import type { Destination, MessageRef } from "../events.ts";
import { messageKey } from "../keys.ts";
import type { Platform } from "../platform.ts";
import { type Entry, hold, LEASE_MS } from "./inbox.ts";

/** The one reply in a thread that an event gets, however often it is handled. */
export interface Reply {
  /** Makes this card the reply: posts it, or rewrites what is there. */
  show(card: Card): Promise<void>;
  exists(): Promise<boolean>;
}

export function replyTo(to: Destination, entry: Entry, db: Queryable, platform: Platform): Reply {
  const replyId = entry.id;

  async function posted(): Promise<MessageRef[]> {
    const rows = await db.query<{ message: MessageRef }>(sql`
      select message from footnote.chat_replies where event_id = ${replyId} order by part`);
    const recorded = rows.map(({ message }) => message);
    if (entry.turns === 1) return recorded;
    // An earlier turn may have died between posting and recording.
    const found = await platform.findReply(to, replyId).catch((error) => {
      if (error instanceof KbError && error.code === "forbidden") return [];
      throw error;
    });
    return found.length > 0 ? found : recorded;
  }

  return {
    exists: async () => (await posted()).length > 0,
    async show(card) {
      const [parts, existing] = await Promise.all([platform.render(card), posted()]);
      for (const [part, content] of parts.entries()) {
        if (!(await hold(db, entry, LEASE_MS))) throw new Error("Another worker has taken over.");
        const before = existing[part];
        const key = { replyId, part, revision: entry.revision };
        if (before) await platform.edit(before, content, key);
        const message = before ?? (await platform.post(to, content, key));
        await db.query(sql`
          insert into footnote.chat_replies (event_id, part, message_key, message)
          values (${replyId}, ${part}, ${messageKey(platform, message)}, ${JSON.stringify(message)})
          on conflict (event_id, part) do update set message_key = excluded.message_key, message = excluded.message`);
      }
      if (existing.length <= parts.length) return;
      for (const leftOver of existing.slice(parts.length)) await platform.delete(leftOver);
      await db.query(sql`delete from footnote.chat_replies where event_id = ${replyId} and part >= ${parts.length}`);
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
