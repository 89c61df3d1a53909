import type { webApi } from "@slack/bolt";
import { LRUCache } from "lru-cache";
import type { Person, Room } from "../../src/bot/platform.ts";
import { type Identity, ignoring, type SlackClient } from "./api.ts";

export type SlackUser = NonNullable<webApi.UsersInfoResponse["user"]>;

export interface People {
  person(user: string): Promise<Person | undefined>;
  room(channel: string): Promise<Room>;
  /** Called when Slack says that someone's profile or standing has changed. */
  notePerson(user: SlackUser): void;
  /** Called when Slack says that a channel's readers have changed. */
  forgetRoom(channel: string): void;
  /** Called when an event's envelope says that its channel is shared with another organisation. */
  noteShared(channel: string): void;
}

// Events keep these fresh. The limits are for changes that were missed while the bot was away.
const PERSON_MS = 600_000;
const ROOM_MS = 60_000;
const CACHED = 50_000;
// Past this many unknown members, one listing of the workspace is cheaper than asking for each.
const ASK_ONE_BY_ONE = 20;
const PAGE = 200;

export function slackPeople(client: SlackClient, identity: () => Identity): People {
  function toPerson(user: SlackUser): Person {
    const { teamId } = identity();
    // In an Enterprise organisation a member's home workspace may be another one.
    const isOurs = user.team_id === teamId || user.enterprise_user?.teams?.includes(teamId);
    const isGuest =
      user.is_restricted || user.is_ultra_restricted || user.is_stranger || (!isOurs && user.id !== "USLACKBOT");
    const standing = isGuest ? "guest" : user.is_admin || user.is_owner ? "admin" : "member";
    return { name: user.real_name ?? user.name ?? "Someone", standing };
  }

  const people = new LRUCache<string, Person>({
    max: CACHED,
    ttl: PERSON_MS,
    ignoreFetchAbort: true,
    async fetchMethod(user) {
      const found = await client.users.info({ user }).catch(ignoring("user_not_found", "user_not_visible"));
      return found?.user ? toPerson(found.user) : { name: "Someone", standing: "guest" };
    },
  });

  async function hasGuests(channel: string): Promise<boolean> {
    const members: string[] = [];
    for await (const page of client.paginate("conversations.members", { channel, limit: PAGE })) {
      members.push(...((page as webApi.ConversationsMembersResponse).members ?? []));
    }
    if (members.filter((member) => !people.has(member)).length > ASK_ONE_BY_ONE) {
      for await (const page of client.paginate("users.list", { limit: PAGE })) {
        for (const user of (page as webApi.UsersListResponse).members ?? [])
          people.set(user.id ?? "", toPerson(user as SlackUser));
      }
    }
    for (const member of members) if ((await people.fetch(member))?.standing === "guest") return true;
    return false;
  }

  const rooms = new LRUCache<string, Room>({
    max: CACHED,
    ttl: ROOM_MS,
    async fetchMethod(channel) {
      const info = (await client.conversations.info({ channel }).catch(ignoring("channel_not_found")))?.channel;
      // A command can come from a private place that the bot is not in, and then nothing is known of who is there.
      if (!info) return { kind: "private", outsiders: false };
      if (info.is_im) return { kind: "direct", outsiders: false };
      const isShared = info.is_ext_shared || info.is_pending_ext_shared || info.is_org_shared;
      return {
        kind: info.is_private || info.is_mpim ? "private" : "open",
        outsiders: isShared || (await hasGuests(channel)),
      };
    },
  });

  return {
    person: (user) => people.fetch(user),
    room: (channel) => rooms.forceFetch(channel),
    notePerson(user) {
      const [before, now] = [people.peek(user.id ?? ""), toPerson(user)];
      people.set(user.id ?? "", now);
      if ((before?.standing === "guest") !== (now.standing === "guest")) rooms.clear();
    },
    // A look-up that is under way fails, and its event is tried again: it might miss who has just joined.
    forgetRoom: (channel) => void rooms.delete(channel),
    noteShared(channel) {
      if (rooms.peek(channel)?.outsiders === false) rooms.delete(channel);
    },
  };
}
