// The world as Discord's API shows it to the bot.
import { type Channel, type Guild, KIND, type Message, timeOf, type World } from "./world.ts";

const iso = (ms: number) => new Date(ms).toISOString();
const idsIn = (content: string, pattern: RegExp) => Array.from(content.matchAll(pattern), ([, id = ""]) => id);

export function userPayload(world: World, id: string) {
  return { id, username: `person${id.slice(-4)}`, discriminator: "0", global_name: null, bot: world.bots.has(id) };
}

export function memberPayload(world: World, guild: Guild, id: string) {
  return { user: userPayload(world, id), roles: guild.members.get(id) ?? [], joined_at: iso(0), flags: 0 };
}

export function rolePayloads({ roles }: Guild) {
  return roles.map((role, position) => ({ ...role, position, permissions: String(role.permissions) }));
}

export function channelPayload(world: World, channel: Channel) {
  const { id, type, name, guild, parent, recipient = "", overwrites, archived = false } = channel;
  if (!guild) return { id, type, recipients: [userPayload(world, recipient)] };
  // A forum's is that of its latest post.
  const isIn = (message: Message) =>
    message.channel === channel || (type === KIND.forum && message.channel.parent === channel);
  const last_message_id = world.messages.findLast(isIn)?.id ?? null;
  const common = { id, type, name, guild_id: guild.id, parent_id: parent?.id ?? null, last_message_id };
  if (parent) return { ...common, thread_metadata: { archived, locked: false, archive_timestamp: iso(Date.now()) } };
  const permission_overwrites = overwrites.map(({ id: target, allow = 0n, deny = 0n }) => ({
    id: target,
    type: guild.members.has(target) ? 1 : 0,
    allow: String(allow),
    deny: String(deny),
  }));
  return { ...common, permission_overwrites };
}

/** Without the privileged intent for members, a guild comes with the bot's own membership alone. */
export function guildPayload(world: World, guild: Guild) {
  const channels = [...world.channels.values()].filter((channel) => channel.guild === guild);
  return {
    id: guild.id,
    name: "Acme",
    owner_id: "1",
    unavailable: false,
    roles: rolePayloads(guild),
    members: [memberPayload(world, guild, world.bot)],
    channels: channels.filter(({ parent }) => !parent).map((channel) => channelPayload(world, channel)),
    threads: channels.filter(({ parent, archived }) => parent && !archived).map((one) => channelPayload(world, one)),
  };
}

export function messagePayload(world: World, message: Message, mayReadAll: boolean, nested = false): object {
  const { id, channel, author, content, attachments = [], components = [], repliesTo, editedAt } = message;
  const mentioned = [...idsIn(content, /<@!?(\d+)>/g), ...(message.pingsAuthor && repliesTo ? [repliesTo.author] : [])];
  const isShown = mayReadAll || channel.type === KIND.dm || author === world.bot || mentioned.includes(world.bot);
  return {
    id,
    channel_id: channel.id,
    type: message.type ?? (repliesTo ? 19 : 0),
    author: userPayload(world, author),
    content: isShown ? content : "",
    attachments: isShown ? attachments : [],
    components: isShown ? components : [],
    embeds: [],
    mentions: mentioned.map((user) => userPayload(world, user)),
    mention_roles: idsIn(content, /<@&(\d+)>/g),
    mention_everyone: /@(everyone|here)/.test(content),
    timestamp: iso(timeOf(id)),
    edited_timestamp: editedAt ? iso(editedAt) : null,
    ...(repliesTo && { message_reference: { message_id: repliesTo.id, channel_id: channel.id } }),
    ...(repliesTo && !nested && { referenced_message: messagePayload(world, repliesTo, mayReadAll, true) }),
  };
}

/** What the gateway adds to an event to say where it happened, and what its author is there. */
export function originPayload(world: World, { guild }: Channel, user: string) {
  return guild ? { guild_id: guild.id, member: memberPayload(world, guild, user) } : {};
}
