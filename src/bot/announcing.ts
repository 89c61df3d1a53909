import type { Audience } from "../access/audience.ts";
import type { App } from "../app.ts";
import { KbError } from "../errors.ts";
import type { Announcement } from "../quality/announcements.ts";
import { type Database, sql } from "../store/database.ts";
import { roomAudience } from "./audiences.ts";
import { fromMarkdown } from "./cards/from-markdown.ts";
import { channelSettings } from "./channels.ts";
import type { AnnouncementEvent, MessageRef } from "./events.ts";
import { record } from "./inbox/inbox.ts";
import type { Reply } from "./inbox/replies.ts";
import { idIn, platformOf } from "./keys.ts";
import type { Platform } from "./platform.ts";
import { catchUp } from "./reader-changes.ts";

interface Waiting {
  key: string;
  channel: string;
  content: Pick<Announcement, "markdown" | "chart">;
  asker: string | null;
  clearance: Audience["clearance"] | null;
  question: MessageRef | null;
}

/** Moves the announcements for these platforms into the inbox, which posts each exactly once. */
export function collectAnnouncements(db: Database, platforms: string[]): Promise<void> {
  return db.transaction(async (tx) => {
    const waiting = await tx.query<Waiting>(sql`
      select n.key, n.channel, n.content, case when n.channel like '%:@%' then n.channel else a.asker end as asker,
        a.audience ->> 'clearance' as clearance, e.event as question
      from footnote.announcements n
      left join footnote.answers a on a.id = n.answer_id
      left join footnote.chat_events e on e.id = a.id and exists (select from footnote.chat_replies where event_id = e.id)
      where n.content is not null and split_part(n.channel, ':', 1) = any(${platforms})
      order by n.announced_at for update of n skip locked`);
    for (const { key, channel, content, asker, clearance, question } of waiting) {
      const event: AnnouncementEvent = {
        kind: "announcement",
        ...content,
        to: { channel: idIn(channel), thread: question?.thread, id: question?.id },
        asker: asker ? { user: idIn(asker), wasPublic: clearance === "public" } : undefined,
      };
      const [platform = ""] = channel.split(":");
      await record(tx, {
        key: `announcement:${key}`,
        platform,
        queue: "questions",
        conversation: undefined,
        event,
        revision: 0,
      });
      await tx.query(sql`update footnote.announcements set content = null where key = ${key}`);
    }
  });
}

export async function onAnnouncement(event: AnnouncementEvent, platform: Platform, reply: Reply): Promise<void> {
  const { to, asker, markdown, chart } = event;
  const card = { body: fromMarkdown(markdown), chart };
  // Outsiders may have joined the channel since the question was asked.
  const isSafe = !asker || (to.id !== undefined && (asker.wasPublic || !(await platform.room(to.channel)).outsiders));
  if (isSafe) return reply.show(card);
  const isDirect = to.channel === asker.user;
  const person = await (isDirect ? platform.member(asker.user) : platform.person(asker.user, to.channel));
  if (!person || (person.standing === "guest" && !asker.wasPublic)) return;
  await platform.whisper({ user: asker.user, channel: to.channel, lasting: true }, await platform.render(card));
}

/** Everyone who can read a channel, such as `slack:C024BE91L`, at present. */
export async function channelAudience({ db }: App, platforms: Platform[], place: string): Promise<Audience> {
  const platform = platformOf(platforms, place);
  if (!platform) throw new KbError("config", `${place} is on a platform whose token is not set.`);
  await catchUp(db, platform, idIn(place));
  const [room, settings] = await Promise.all([platform.room(idIn(place)), channelSettings(db, place)]);
  return roomAudience({ place, settings, room });
}
