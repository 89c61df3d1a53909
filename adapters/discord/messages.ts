// Discord's messages and files, as neutral ones.
import { type APIAttachment, type APIMessage, type Client, type Guild, MessageType } from "discord.js";
import type { Attachment, ChatMessage, ThreadMessage } from "../../src/bot/events.ts";
import { type Place, refTo } from "./places.ts";

export function guildOf(client: Client, channelId: string): Guild | undefined {
  const channel = client.channels.cache.get(channelId);
  return !channel || channel.isDMBased() ? undefined : channel.guild;
}

/** The role that Discord made for the bot. It has the bot's name, and autocomplete often picks it. */
export function botRoleIn(guild: Guild | undefined): string | undefined {
  return guild?.roles.botRoleFor(guild.client.user)?.id;
}

/** Any other type is Discord's own notice of something, such as a pin or a new thread. */
export function isSpoken({ type }: APIMessage): boolean {
  return type === MessageType.Default || type === MessageType.Reply;
}

export function authorOf(client: Client, { author, webhook_id }: APIMessage): ThreadMessage["author"] {
  if (author.id === client.user?.id) return "this-bot";
  return author.bot || author.system || webhook_id ? "other-bot" : "person";
}

export function toAttachment({ id, filename, title, size, url }: APIAttachment): Attachment {
  // Discord reduces a file's name to ASCII, and then keeps the original, less its extension, as the title.
  const extension = /\.[^.]+$/.exec(filename)?.[0] ?? "";
  return { id, name: title ? `${title}${title.endsWith(extension) ? "" : extension}` : filename, size, url };
}

export function toChatMessage(client: Client, message: APIMessage, place: Place): ChatMessage {
  const { id, channel_id, author, timestamp, message_snapshots: forwarded = [] } = message;
  const guild = guildOf(client, place.channel);
  const botMention = new RegExp(`<@(!?${client.user?.id}|&${botRoleIn(guild)})>[:,]?`, "g");
  const pieces = [message, ...forwarded.map((snapshot) => snapshot.message)];
  const texts = pieces.map(({ content }) => toPlainText(content.replace(botMention, ""), guild).trim());
  // The question of a forum post is often in its title alone.
  const post = id === channel_id ? client.channels.cache.get(id) : undefined;
  return {
    ...refTo(id, place),
    user: author.id,
    text: [post?.isThread() && post.name, ...texts].filter(Boolean).join("\n\n"),
    files: pieces.flatMap(({ attachments }) => attachments.map(toAttachment)),
    at: Date.parse(timestamp),
  };
}

export function toThreadMessage(client: Client, message: APIMessage, place: Place): ThreadMessage {
  return { ...toChatMessage(client, message, place), author: authorOf(client, message) };
}

/** People stay `<@id>`. A channel, a role or an emoji becomes its name, and a time its date. */
export function toPlainText(content: string, guild: Guild | undefined): string {
  return content
    .replace(/<@!(\d+)>/g, "<@$1>")
    .replace(/<#(\d+)>/g, (_match, id: string) => `#${guild?.channels.cache.get(id)?.name ?? "channel"}`)
    .replace(/<@&(\d+)>/g, (_match, id: string) => `@${guild?.roles.cache.get(id)?.name ?? "role"}`)
    .replace(/<a?(:\w+:)\d+>/g, "$1")
    .replace(/<t:(-?\d{1,11})(?::\w)?>/g, (_match, seconds: string) => new Date(Number(seconds) * 1000).toISOString())
    .replace(/<(https?:\/\/[^\s<>]+)>/g, "$1");
}
