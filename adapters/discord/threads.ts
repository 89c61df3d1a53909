import { type Client, DiscordAPIError, Routes } from "discord.js";
import type { Destination, MessageRef } from "../../src/bot/events.ts";
import { oneLine, truncate } from "../../src/text/clean.ts";
import { isRefusal, Refusal } from "./api.ts";
import { fetchMessage } from "./history.ts";
import { toChatMessage } from "./messages.ts";
import { botMay, canBearThread } from "./places.ts";

// Discord's limit for a thread's name.
const NAME_CHARACTERS = 100;

/** The id of a message's thread, which is begun if need be. Nothing where the bot can't use one. */
export async function threadOn(client: Client, message: Destination): Promise<string | undefined> {
  if (!canBearThread(client, message) || !botMay(client, message.channel, "SendMessagesInThreads")) return undefined;
  // A thread has the id of its message.
  const { channel, id } = message;
  if (client.channels.cache.has(id)) return id;
  if (!botMay(client, channel, "CreatePublicThreads")) return undefined;
  try {
    await client.rest.post(Routes.threads(channel, id), { body: { name: await threadName(client, message) } });
    return id;
  } catch (error) {
    if (!(error instanceof DiscordAPIError)) throw error;
    // Any other refusal, such as too many threads or a name that AutoMod blocks, still allows a reply in place.
    return isRefusal(error, Refusal.ThreadAlreadyCreatedForMessage) ? id : undefined;
  }
}

async function threadName(client: Client, { channel, id }: MessageRef): Promise<string> {
  const message = botMay(client, channel, "ReadMessageHistory") && (await fetchMessage(client, channel, id));
  const words = message ? toChatMessage(client, message, { channel }).text.replace(/<@\d+>/g, "") : "";
  return truncate(oneLine(words), NAME_CHARACTERS) || "Question";
}

/** A post wakes a thread that has been archived for lack of talk. An edit or a deletion needs it woken first. */
export async function inOpenThread(client: Client, thread: string, change: () => Promise<unknown>): Promise<void> {
  try {
    await change();
  } catch (error) {
    if (!isRefusal(error, Refusal.InvalidActionOnArchivedThread)) throw error;
    await client.rest.patch(Routes.channel(thread), { body: { archived: false } });
    await change();
  }
}
