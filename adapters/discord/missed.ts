// Discord keeps no events for a bot without a session, so what was asked meanwhile is read from the channels.
import { type APIMessage, type Client, type GatewayGuildCreateDispatchData, SnowflakeUtil } from "discord.js";
import { ignoring, Refusal } from "./api.ts";
import { history, PAGE } from "./history.ts";
import { authorOf } from "./messages.ts";
import { botMay } from "./places.ts";

// Enough for a restart, an upgrade or a lost session.
const LOOK_BACK_MS = 3_600_000;
// A server's new events wait for these requests, of which Discord allows 50 a second.
const MOST_CHANNELS = 50;

const byAge = (a: string, b: string): number => Number(BigInt(a) - BigInt(b));

/**
 * A server's recent messages, oldest first, but for those that show a reply of the bot's. The inbox would know those
 * too, unless the store is a new or a restored one, or their asker has been forgotten.
 */
export async function recentUnanswered(client: Client, guild: GatewayGuildCreateDispatchData): Promise<APIMessage[]> {
  const since = String(SnowflakeUtil.generate({ timestamp: Date.now() - LOOK_BACK_MS }));
  const pages = await Promise.all(
    activeChannels(client, guild, since).map((channel) =>
      history(client, channel, since, PAGE).catch(ignoring(Refusal.MissingAccess, Refusal.MissingPermissions)),
    ),
  );
  const messages = pages.flatMap((page) => page ?? []);
  // A reply points at its question, or is in the thread that has the question's id.
  const answered = new Set(
    messages
      .filter((message) => authorOf(client, message) === "this-bot")
      .map(({ message_reference, channel_id }) => message_reference?.message_id ?? channel_id),
  );
  return messages.filter(({ id }) => !answered.has(id)).sort((a, b) => byAge(a.id, b.id));
}

/** A server that is in an outage comes with no channels. Refused requests count towards a ban, so none is risked. */
function activeChannels(
  client: Client,
  { channels = [], threads = [] }: GatewayGuildCreateDispatchData,
  since: string,
): string[] {
  return [...channels, ...threads]
    .map((channel) => ({ id: channel.id, last: ("last_message_id" in channel && channel.last_message_id) || "0" }))
    .filter(({ id, last }) => byAge(last, since) > 0 && client.channels.cache.get(id)?.isTextBased())
    .filter(({ id }) => botMay(client, id, "ViewChannel", "ReadMessageHistory"))
    .sort((a, b) => byAge(b.last, a.last))
    .slice(0, MOST_CHANNELS)
    .map(({ id }) => id);
}
