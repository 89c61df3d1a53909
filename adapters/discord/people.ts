import {
  type APIGuildMember,
  type APIUser,
  ChannelType,
  type Client,
  type Guild,
  type NonThreadGuildBasedChannel,
  OverwriteType,
  type Role,
  Routes,
} from "discord.js";
import { LRUCache } from "lru-cache";
import type { Receive } from "../../src/bot/events.ts";
import type { Directory, Person } from "../../src/bot/platform.ts";
import type { Config } from "../../src/config/schema.ts";
import { ignoring, Refusal } from "./api.ts";
import { findChannel } from "./places.ts";

type Membership = Pick<APIGuildMember, "nick" | "roles">;
type Member = Membership & { user: APIUser };

export interface People extends Pick<Directory, "person" | "member" | "room" | "canRead"> {
  /** Whether an event is for the bot to see: it is from an allowed server, or a DM from a member of one. */
  isServed(user: string, guild: string | undefined): Promise<boolean>;
  /**
   * Called with the roles that come with an event, which are newer than any that were looked up.
   * If they differ from those of the person's last event, the other processes are told.
   */
  note(guild: string | undefined, user: APIUser, membership: Membership | undefined, receive: Receive): Promise<void>;
  /** Drops what is known of members. */
  forget(): void;
}

// Changes of roles are announced only with a privileged intent, so what is known of a member soon expires.
const MEMBER_MS = 60_000;
const CACHED = 10_000;
const HIGHEST_FIRST: Person["standing"][] = ["admin", "member", "guest"];

// Administrator counts as every permission.
const isAdminRole = (role: Role | undefined): boolean => role?.permissions.has("ManageGuild") ?? false;

export function discordPeople(client: Client, { guildIds, guestRoleIds, memberRoleIds }: Config["discord"]): People {
  const isMemberRole = (id: string): boolean => memberRoleIds.includes(id);
  /** Whether someone with no role at all is a guest. */
  const isOpenToGuests = (guild: Guild): boolean => memberRoleIds.length > 0 || guestRoleIds.includes(guild.id);
  const members = new LRUCache<string, { member: Member | undefined }, { guild: string; user: string }>({
    max: CACHED,
    ttl: MEMBER_MS,
    ignoreFetchAbort: true,
    async fetchMethod(_key, _stale, { context: { guild, user } }) {
      const found = client.rest.get(Routes.guildMember(guild, user)) as Promise<APIGuildMember>;
      return { member: await found.catch(ignoring(Refusal.UnknownMember, Refusal.UnknownUser, Refusal.UnknownGuild)) };
    },
  });

  const lastRoles = new LRUCache<string, string>({ max: CACHED });

  async function memberOf(guild: string, user: string): Promise<Member | undefined> {
    return (await members.fetch(`${guild}/${user}`, { context: { guild, user } }))?.member;
  }

  function standingOf({ user, roles }: Member, guild: Guild): Person["standing"] {
    // Everyone holds @everyone, whose id is the server's.
    const held = [guild.id, ...roles];
    if (user.id === guild.ownerId || held.some((id) => isAdminRole(guild.roles.cache.get(id)))) return "admin";
    if (held.some(isMemberRole)) return "member";
    return isOpenToGuests(guild) || held.some((id) => guestRoleIds.includes(id)) ? "guest" : "member";
  }

  async function personIn(guildId: string, user: string): Promise<Person | undefined> {
    const guild = guildIds.includes(guildId) ? client.guilds.cache.get(guildId) : undefined;
    const member = guild && (await memberOf(guildId, user));
    if (!member) return undefined;
    const name = member.nick ?? member.user.global_name ?? member.user.username;
    return { name, standing: standingOf(member, guild) };
  }

  async function personAnywhere(user: string): Promise<Person | undefined> {
    const found = await Promise.all(guildIds.map((guild) => personIn(guild, user)));
    return HIGHEST_FIRST.flatMap((standing) => found.filter((person) => person?.standing === standing))[0];
  }

  async function hasGuests(channel: NonThreadGuildBasedChannel): Promise<boolean> {
    const { guild } = channel;
    // Where @everyone is the public, whoever holds any role but an admin's, a member's or a bot's may be a guest.
    const guestRoles = guild.roles.cache.filter((role) =>
      isOpenToGuests(guild)
        ? !isAdminRole(role) && !isMemberRole(role.id) && !role.tags?.botId
        : guestRoleIds.includes(role.id),
    );
    if (guestRoles.size === 0) return false;
    if (guestRoles.some((role) => channel.permissionsFor(role).has("ViewChannel"))) return true;
    for (const { id, type, allow } of channel.permissionOverwrites.cache.values()) {
      const invited = type === OverwriteType.Member && allow.has("ViewChannel") && (await memberOf(guild.id, id));
      if (invited && !invited.user.bot && standingOf(invited, guild) === "guest") return true;
    }
    return false;
  }

  async function canRead(user: string, channelId: string): Promise<boolean> {
    const channel = await findChannel(client, channelId);
    if (!channel || channel.isDMBased() || !guildIds.includes(channel.guildId)) return false;
    const { guild } = channel;
    const member = await guild.members
      .fetch({ user, force: true })
      .catch(ignoring(Refusal.UnknownMember, Refusal.UnknownUser));
    const permissions = member && channel.permissionsFor(member);
    if (!permissions?.has(["ViewChannel", "ReadMessageHistory"])) return false;
    if (channel.type !== ChannelType.PrivateThread || permissions.has("ManageThreads")) return true;
    const joined = client.rest.get(Routes.threadMembers(channelId, user));
    return (await joined.catch(ignoring(Refusal.UnknownMember, Refusal.MissingAccess))) !== undefined;
  }

  return {
    member: personAnywhere,
    canRead,
    isServed: async (user, guild) => (guild ? guildIds.includes(guild) : (await personAnywhere(user)) !== undefined),
    async note(guild, user, membership, receive) {
      if (!guild || !membership) return;
      const [key, roles] = [`${guild}/${user.id}`, membership.roles.toSorted().join()];
      members.set(key, { member: { ...membership, user } });
      if ((lastRoles.get(key) ?? roles) !== roles) await receive({ kind: "readers" });
      lastRoles.set(key, roles);
    },
    forget: () => members.clear(),
    async person(user, channelId) {
      const channel = await findChannel(client, channelId);
      return channel && !channel.isDMBased() ? personIn(channel.guildId, user) : personAnywhere(user);
    },
    async room(channelId) {
      const channel = await findChannel(client, channelId);
      if (channel?.type === ChannelType.DM) return { kind: "direct", outsiders: false };
      const governing = channel?.isThread() ? channel.parent : channel;
      // A command can come from a private thread that the bot is not in, and then nothing is known of who is there.
      if (!governing || !("permissionOverwrites" in governing))
        return { kind: "private", outsiders: guestRoleIds.length + memberRoleIds.length > 0 };
      const isOpen =
        channel?.type !== ChannelType.PrivateThread &&
        governing.permissionsFor(governing.guild.roles.everyone).has("ViewChannel");
      return { kind: isOpen ? "open" : "private", outsiders: await hasGuests(governing) };
    },
  };
}
