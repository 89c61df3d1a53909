import type { Audience } from "../access/audience.ts";
import type { Chart } from "../answer/outcome.ts";
import { type Queryable, sql } from "../store/database.ts";

/** Who can read a channel at present. */
export type AudienceOf = (place: string) => Promise<Audience>;

/** Something that the bot says unasked. */
export interface Announcement {
  /** It is posted once a key, however often it is announced. */
  key: string;
  /** Where an answer was given, a channel such as `slack:C024BE91L`, or a DM to such as `slack:@U024BE7LH`. */
  to: { answerId: string } | { channel: string } | { person: string };
  /** With all untrusted text escaped. */
  markdown: string;
  chart?: Chart | undefined;
}

/** Leaves a message for the bot to post. False if its key has been used. An answer not given in a chat gets none. */
export async function announce(db: Queryable, { key, to, markdown, chart }: Announcement): Promise<boolean> {
  const answerId = "answerId" in to ? to.answerId : undefined;
  const channel = "channel" in to ? to.channel : "person" in to ? to.person : undefined;
  const added = await db.query(sql`
    insert into footnote.announcements (key, answer_id, channel, content)
    select ${key}, ${answerId}, channel, ${JSON.stringify({ markdown, chart })}
    from (select coalesce(${channel}, (select channel from footnote.answers where id = ${answerId})) as channel) as target
    where channel is not null
    on conflict (key) do nothing returning key`);
  return added.length > 0;
}
