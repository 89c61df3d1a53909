// To Discord a thread is a channel. To the bot it is a part of its parent, whose settings and readers it shares.
import { type Channel, ChannelType, type Client, type PermissionsString } from "discord.js";
import type { Destination, MessageRef } from "../../src/bot/events.ts";
import { ignoring, Refusal } from "./api.ts";

export type Place = Pick<MessageRef, "channel" | "thread">;

/** A private thread has readers of its own, so it is a channel to the bot: one that holds this single thread. */
export const PRIVATE_THREAD = "private";

/** Nothing for a channel that is gone, or hidden from the bot. */
export async function findChannel(client: Client, id: string): Promise<Channel | undefined> {
  return (await client.channels.fetch(id).catch(ignoring(Refusal.UnknownChannel, Refusal.MissingAccess))) ?? undefined;
}

export function placeOf(channel: { id: string; type: ChannelType; parentId?: string | null | undefined }): Place {
  const { id, type, parentId } = channel;
  switch (type) {
    case ChannelType.DM:
      return { channel: id, thread: id };
    case ChannelType.PrivateThread:
      return { channel: id, thread: PRIVATE_THREAD };
    case ChannelType.PublicThread:
    case ChannelType.AnnouncementThread:
      return { channel: parentId ?? id, thread: id };
    default:
      return { channel: id };
  }
}

/** A forum post's first message lies in the post, but begins its thread as a message in a channel does. */
export function refTo(id: string, { channel, thread }: Place): MessageRef {
  return { channel, thread: thread === id ? undefined : thread, id };
}

/** The id of the channel, as Discord counts them, that holds a message. */
export function holderOf(client: Client, { channel, thread, id }: Destination): string {
  if (thread) return thread === PRIVATE_THREAD ? channel : thread;
  return id && client.channels.cache.get(channel)?.isThreadOnly() ? id : channel;
}

/** Whether it is a message on which a thread can be begun, or has been. */
export function canBearThread(client: Client, to: Destination): to is MessageRef {
  const type = client.channels.cache.get(to.channel)?.type;
  return !!to.id && !to.thread && (type === ChannelType.GuildText || type === ChannelType.GuildAnnouncement);
}

/** Where the bot can't tell, it may try, and Discord decides. */
export function botMay(client: Client, channelId: string, ...permissions: PermissionsString[]): boolean {
  const channel = client.channels.cache.get(channelId);
  if (!channel || channel.isDMBased() || !channel.guild.members.me) return true;
  return channel.permissionsFor(channel.guild.members.me)?.has(permissions) ?? true;
}
