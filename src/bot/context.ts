import type { Role } from "../access/roles.ts";
import type { App } from "../app.ts";
import type { Config } from "../config/schema.ts";
import type { ChannelSettings } from "./channels.ts";
import { channelSettings } from "./channels.ts";
import { channelKey, personKey } from "./keys.ts";
import type { Person, Platform, Room } from "./platform.ts";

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
}

/** Gives nothing for someone who is not served. */
export async function contextOf(
  app: App,
  platform: Platform,
  eventId: string,
  { user, channel }: { user: string; channel: string },
): Promise<Context | undefined> {
  const person = await platform.person(user, channel);
  if (!person) return undefined;
  const place = channelKey(platform, channel);
  const [room, settings] = await Promise.all([platform.room(channel), channelSettings(app.db, place)]);
  const role = roleOf(user, person, app.config.access);
  return { app, platform, eventId, person: personKey(platform, user), role, place, room, settings };
}

function roleOf(user: string, { standing }: Person, { admins, reviewers }: Config["access"]): Role {
  if (standing !== "member") return standing;
  if (admins.includes(user)) return "admin";
  return reviewers.includes(user) ? "reviewer" : "member";
}
