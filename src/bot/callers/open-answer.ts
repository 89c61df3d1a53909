import type { Audience } from "../../access/audience.ts";
import type { Caller } from "../../access/caller.ts";
import { isAtLeast } from "../../access/roles.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { reviewableBy } from "../../quality/records.ts";
import { asUuid, type Queryable, sql } from "../../store/database.ts";
import { placesIn } from "../audiences.ts";
import { idIn, platformOf } from "../keys.ts";
import type { Platform } from "../platform.ts";
import { catchUp } from "../reader-changes.ts";

interface Given {
  asker: string | null;
  channel: string | null;
  audience: Audience;
  reviewable: boolean;
  /** The thread that it was posted in. Null for a reply that only the asker saw, or that was never made. */
  conversation: string | null;
}

/**
 * Lets in whoever can read the answer where it was given, its asker, and a reviewer to whom it is open. Gives the
 * audience with which to read its sources: what the caller could draw on there now, which may be less than it cites.
 */
export async function openAnswer(
  { db }: Pick<App, "db">,
  platforms: Platform[],
  caller: Caller,
  answerId: string,
): Promise<Audience> {
  const [given] = await db.query<Given>(sql`
    select a.asker, a.channel, a.audience, ${reviewableBy(caller.audience)} as reviewable,
      (select conversation from footnote.chat_events e
       where e.id = a.id and exists (select from footnote.chat_replies where event_id = e.id)) as conversation
    from footnote.answers a where a.id = ${asUuid(answerId)}`);
  if (given) {
    const isAsker = given.asker === caller.id;
    const wasShared = given.conversation !== null && given.audience.confinedTo !== given.asker;
    const there = isAsker || wasShared ? await placesThere(db, platforms, caller, given) : undefined;
    const mayReview = given.reviewable && isAtLeast(caller.role, "reviewer");
    if (there || isAsker || mayReview)
      return { ...caller.audience, places: [...caller.audience.places, ...(there ?? [])] };
  }
  throw new KbError("not-found", "That answer is no longer on record, or was given in a place that you can't read.");
}

/** Nothing unless the platform says that the caller can read the channel now. */
async function placesThere(
  db: Queryable,
  platforms: Platform[],
  caller: Caller,
  { channel, conversation }: Given,
): Promise<string[] | undefined> {
  const platform = platformOf(platforms, caller.id);
  if (!platform || !channel || platformOf(platforms, channel) !== platform) return undefined;
  await catchUp(db, platform, idIn(channel));
  const room = await platform.room(idIn(channel));
  const thread = conversation ? [conversation] : [];
  // Only its asker gets this far with an answer in a DM.
  if (room.kind === "direct") return thread;
  if (!(await platform.canRead(idIn(caller.id), idIn(channel)))) return undefined;
  return [...placesIn(channel, { ...room, outsiders: caller.role === "guest" }), ...thread];
}
