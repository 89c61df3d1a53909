// Messages and reactions, as neutral events.
import {
  type APIMessage,
  ChannelType,
  type Client,
  GatewayDispatchEvents,
  type GatewayMessageCreateDispatchData,
  type GatewayMessageReactionRemoveDispatchData,
} from "discord.js";
import type { MessageEvent, Receive, Vote } from "../../src/bot/events.ts";
import type { Intake } from "./intake.ts";
import { authorOf, botRoleIn, guildOf, isSpoken, toChatMessage, toThreadMessage } from "./messages.ts";
import { recentUnanswered } from "./missed.ts";
import type { People } from "./people.ts";
import { findChannel, type Place, placeOf, refTo } from "./places.ts";

const VOTES: Record<string, Vote> = { "👍": "up", "👎": "down" };
const SKIN_TONE = /[\p{Emoji_Modifier}\p{Variation_Selector}]/gu;
// A message is also "updated" when it is pinned or gets a thread, and then still bears the time of an old edit.
const FRESH_EDIT_MS = 600_000;
const ROLE_MENTION_WITHHELD =
  "You mentioned my role, and Discord doesn't show me such messages. Ask again, and pick the entry with the APP tag.";

export function listenToEvents(
  intake: Intake,
  client: Client,
  people: People,
  guildIds: string[],
  receive: Receive,
): void {
  async function servedPlace(user: string, channel: string, guild: string | undefined): Promise<Place | undefined> {
    if (!(await people.isServed(user, guild))) return undefined;
    const found = guild ? await findChannel(client, channel) : { id: channel, type: ChannelType.DM };
    return found && placeOf(found);
  }

  async function onMessage(message: GatewayMessageCreateDispatchData): Promise<void> {
    const { author, channel_id, guild_id, member, edited_timestamp, referenced_message: earlier } = message;
    if (!isSpoken(message) || authorOf(client, message) !== "person") return;
    const place = await servedPlace(author.id, channel_id, guild_id);
    if (!place) return;
    await people.note(guild_id, author, member, receive);
    const to = guild_id ? addresseeOf(client, message, place) : "bot";
    await receive({
      kind: "message",
      ...toChatMessage(client, message, place),
      to,
      editedAt: edited_timestamp ? Date.parse(edited_timestamp) : undefined,
      repliesTo: earlier ? toThreadMessage(client, earlier, place) : undefined,
      // A mention is itself content, so a message with a role's mention and no content has been blanked.
      withheld:
        to === "bot" && !message.content && message.mention_roles.length > 0 ? ROLE_MENTION_WITHHELD : undefined,
    });
  }

  async function onReaction(data: GatewayMessageReactionRemoveDispatchData, added: boolean, at: number): Promise<void> {
    const { user_id: user, channel_id, guild_id, message_id, emoji } = data;
    const vote = emoji.id ? undefined : VOTES[emoji.name?.replace(SKIN_TONE, "") ?? ""];
    const place = vote && (await servedPlace(user, channel_id, guild_id));
    if (!place) return;
    // Discord gives a reaction neither an id nor a time.
    const id = `${message_id}/${user}/${at}`;
    await receive({ kind: "reaction", id, user, message: refTo(message_id, place), vote, added, at });
  }

  // Each new session begins with this event for every server. A mention that was seen before is recorded once.
  intake.on(GatewayDispatchEvents.GuildCreate, async (guild) => {
    if (!guildIds.includes(guild.id)) return;
    for (const message of await recentUnanswered(client, guild)) {
      if (addresseeOf(client, message, { channel: message.channel_id }) === "bot")
        await onMessage({ ...message, guild_id: guild.id });
    }
  });
  intake.on(GatewayDispatchEvents.MessageCreate, onMessage);
  intake.on(GatewayDispatchEvents.MessageUpdate, async (message, at) => {
    if (message.edited_timestamp && at - Date.parse(message.edited_timestamp) < FRESH_EDIT_MS) await onMessage(message);
  });
  intake.on(GatewayDispatchEvents.MessageReactionAdd, async (reaction, at) => {
    if (!reaction.member?.user.bot) await onReaction(reaction, true, at);
  });
  intake.on(GatewayDispatchEvents.MessageReactionRemove, (reaction, at) => onReaction(reaction, false, at));
}

/** A reply that notifies the author of the earlier message counts among the mentions. */
function addresseeOf(client: Client, message: APIMessage, { channel }: Place): MessageEvent["to"] {
  const { author, mentions, mention_roles: roles, referenced_message: earlier } = message;
  const [bot, botRole] = [client.user?.id, botRoleIn(guildOf(client, channel))];
  if (mentions.some(({ id }) => id === bot) || roles.some((id) => id === botRole)) return "bot";
  const named = [...mentions, ...(earlier ? [earlier.author] : [])];
  return roles.length > 0 || named.some(({ id }) => id !== bot && id !== author.id) ? "others" : "room";
}
