import { roleOf } from "../access/caller.ts";
import type { Role } from "../access/roles.ts";
import type { App } from "../app.ts";
import { type ChannelSettings, channelSettings } from "./channels.ts";
import type { MessageRef } from "./events.ts";
import { discard, type Entry } from "./inbox/inbox.ts";
import { type Reply, replyTo } from "./inbox/replies.ts";
import { channelKey, personKey } from "./keys.ts";
import type { Platform, Room } from "./platform.ts";

/** Who did something, and where. */
export interface Context {
  app: App;
  platform: Platform;
  /** The event's id, which an answer to it takes as its own. */
  eventId: string;
  /** The person's key. */
  person: string;
  role: Role;
  /** The channel's key. */
  place: string;
  room: Room;
  settings: ChannelSettings;
  /** The event's one reply, in the thread of a message. */
  replyTo(message: MessageRef): Reply;
  /** Drops the event from the inbox, as no concern of the bot's. */
  discard(): Promise<void>;
}

/** Gives nothing for someone who is not served. */
export async function contextOf(
  app: App,
  platform: Platform,
  entry: Entry,
  { user, channel }: { user: string; channel: string },
): Promise<Context | undefined> {
  const person = await platform.person(user, channel);
  if (!person) return undefined;
  const place = channelKey(platform, channel);
  const [known, settings] = await Promise.all([platform.room(channel), channelSettings(app.db, place)]);
  const role = await roleOf(app, { id: personKey(platform, user), ...person });
  // A guest who speaks in a room can read it, whatever the platform last said about who is there.
  const room = { ...known, outsiders: known.outsiders || role === "guest" };
  const reply = (to: MessageRef): Reply => replyTo(to, entry, app.db, platform);
  return {
    app,
    platform,
    eventId: entry.id,
    person: personKey(platform, user),
    role,
    place,
    room,
    settings,
    replyTo: reply,
    discard: () => discard(app.db, entry),
  };
}
