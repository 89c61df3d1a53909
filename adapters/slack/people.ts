import type { webApi } from "@slack/bolt";
import { LRUCache } from "lru-cache";
import type { Receive } from "../../src/bot/events.ts";
import type { Directory, Person, Room } from "../../src/bot/platform.ts";
import { explainRefusal, type Identity, ignoring, type SlackClient } from "./api.ts";

export type SlackUser = NonNullable<webApi.UsersInfoResponse["user"]>;

export interface People extends Required<Pick<Directory, "person" | "member" | "room" | "canRead" | "expire">> {
  /** Reports a changed profile, unless it is known to leave what its owner may see or do as it was. */
  noteProfile(user: SlackUser, receive: Receive): Promise<void>;
  /** Reports that a channel has outsiders, unless that has been done. */
  noteShared(channel: string, receive: Receive): Promise<void>;
}

interface Account extends Person {
  /** False for a deactivated account, and for one of another organisation. */
  belongs: boolean;
}

// Events keep these fresh. The limits are for changes that were missed while the bot was away.
const PERSON_MS = 600_000;
const ROOM_MS = 60_000;
const CACHED = 50_000;
// Past this many unknown members, one listing of the workspace is cheaper than asking for each.
const ASK_ONE_BY_ONE = 20;
const PAGE = 200;

export function slackPeople(client: SlackClient, identity: () => Identity): People {
  function toPerson(user: SlackUser): Account {
    const { teamId } = identity();
    // In an Enterprise organisation a member's home workspace may be another one.
    const isForeign = (user.team_id ?? teamId) !== teamId && !user.enterprise_user?.teams?.includes(teamId);
    const isGuest = user.is_restricted || user.is_ultra_restricted || user.is_stranger || isForeign;
    const standing = isGuest ? "guest" : user.is_admin || user.is_owner ? "admin" : "member";
    return {
      name: user.real_name ?? user.name ?? "Someone",
      standing,
      belongs: !(isForeign || user.is_stranger || user.deleted),
    };
  }

  const people = new LRUCache<string, Account>({
    max: CACHED,
    ttl: PERSON_MS,
    ignoreFetchAbort: true,
    async fetchMethod(user) {
      const found = await client.users.info({ user }).catch(ignoring("user_not_found", "user_not_visible"));
      return found?.user ? toPerson(found.user) : { name: "Someone", standing: "guest", belongs: false };
    },
  });

  async function membersOf(channel: string): Promise<string[]> {
    const all: string[] = [];
    for await (const page of client.paginate("conversations.members", { channel, limit: PAGE })) {
      all.push(...((page as webApi.ConversationsMembersResponse).members ?? []));
    }
    return all.filter((member) => member !== identity().userId && member !== "USLACKBOT");
  }

  async function hasGuests(channel: string): Promise<boolean> {
    const members = await membersOf(channel);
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

  const seen = { people: 0, rooms: new LRUCache<string, number>({ max: CACHED }) };

  const accountOf = (user: string): Promise<Account | undefined> =>
    people.fetch(user).catch(explainRefusal("tell who you are"));

  async function canRead(user: string, channel: string): Promise<boolean> {
    const [account, room] = await Promise.all([people.fetch(user), rooms.forceFetch(channel)]);
    if (!account?.belongs) return false;
    if (room.kind === "open" && account.standing !== "guest") return true;
    return (await membersOf(channel).catch(ignoring("channel_not_found")))?.includes(user) ?? false;
  }

  // Other processes may remember what this one never looked up, so it goes by what it has told them.
  const told = {
    accounts: new LRUCache<string, string>({ max: CACHED }),
    shared: new LRUCache<string, true>({ max: CACHED, ttl: PERSON_MS }),
  };

  return {
    person: accountOf,
    member: (user) => accountOf(user).then((account) => (account?.belongs ? account : undefined)),
    canRead: (user, channel) => canRead(user, channel).catch(explainRefusal("tell who can read that channel")),
    room: (channel) => rooms.forceFetch(channel).catch(explainRefusal("tell who can read this channel")),
    // A room's look-up that is under way fails, and its event is tried again: it might miss who has just joined.
    expire(channel, changes) {
      if (changes.people > seen.people) {
        people.clear();
        rooms.clear();
        seen.people = changes.people;
      }
      if (changes.room > (seen.rooms.get(channel) ?? 0)) {
        rooms.delete(channel);
        seen.rooms.set(channel, changes.room);
      }
    },
    async noteProfile(user, receive) {
      const [id = "", { standing, belongs }] = [user.id, toPerson(user)];
      const state = `${standing}/${belongs}`;
      if (told.accounts.get(id) !== state) await receive({ kind: "readers" });
      told.accounts.set(id, state);
    },
    async noteShared(channel, receive) {
      if (told.shared.has(channel)) return;
      await receive({ kind: "readers", channel });
      told.shared.set(channel, true);
    },
  };
}
