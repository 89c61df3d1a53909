import { type APIUser, type Client, DiscordAPIError, Routes } from "discord.js";
import type { Attachment, MessageRef, ThreadMessage } from "../../src/bot/events.ts";
import type { Directory } from "../../src/bot/platform.ts";
import { KbError } from "../../src/errors.ts";
import { explainRefusal, NOT_PERMITTED } from "./api.ts";
import { fetchMessage, history } from "./history.ts";
import { guildOf, isSpoken, toThreadMessage } from "./messages.ts";
import type { People } from "./people.ts";
import { botMay, findChannel, holderOf, PRIVATE_THREAD } from "./places.ts";

const DOWNLOAD_TIMEOUT_MS = 300_000;

export function discordDirectory(client: Client, { person, member, room, canRead }: People): Directory {
  return {
    person,
    member,
    ownerOf: (token) => ownerOf(client, token),
    room,
    async channelName(id) {
      const channel = await findChannel(client, id);
      return channel && !channel.isDMBased() ? channel.name : undefined;
    },
    canRead,
    readThread: (message) => readThread(client, message).catch(explainRefusal("read that thread")),
    async permalink(message) {
      const guild = guildOf(client, message.channel)?.id ?? "@me";
      return `https://discord.com/channels/${guild}/${holderOf(client, message)}/${message.id}`;
    },
    download,
  };
}

async function ownerOf(client: Client, token: string): Promise<string | undefined> {
  try {
    const headers = { authorization: `Bearer ${token}` };
    return ((await client.rest.get(Routes.user(), { auth: false, headers })) as APIUser).id;
  } catch (error) {
    if (error instanceof DiscordAPIError) return undefined;
    throw error;
  }
}

async function readThread(client: Client, message: MessageRef): Promise<ThreadMessage[]> {
  const { channel, thread = message.id, id } = message;
  // Without this permission Discord gives an empty list, and no error.
  if (!botMay(client, channel, "ReadMessageHistory")) {
    throw new KbError("forbidden", `I can't read that thread: ${NOT_PERMITTED}`);
  }
  // In a DM a message stands alone. A private thread is begun by no message.
  const isDirect = thread === channel;
  // A forum post's title is part of its first message.
  if (client.channels.cache.get(channel)?.isThreadOnly()) await findChannel(client, thread);
  const opening = isDirect ? message : { channel, id: thread };
  const [first, later] = await Promise.all([
    thread === PRIVATE_THREAD ? undefined : fetchMessage(client, holderOf(client, opening), opening.id),
    isDirect ? [] : history(client, holderOf(client, { channel, thread, id })),
  ]);
  return [...(first ? [first] : []), ...later.filter((said) => said.id !== first?.id)]
    .filter(isSpoken)
    .map((said) => toThreadMessage(client, said, { channel, thread }));
}

/** The address is signed, and needs no token. */
async function download({ name, url = "" }: Attachment): Promise<Uint8Array> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new KbError("fetch", `Discord did not hand over ${name}. Attach it again.`, { cause });
  }
}
