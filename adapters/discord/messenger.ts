import { type APIMessage, type Client, Routes } from "discord.js";
import type { Destination, MessageRef } from "../../src/bot/events.ts";
import type { Messenger, PartKey } from "../../src/bot/platform.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { explainRefusal, ignoring, Refusal } from "./api.ts";
import { history } from "./history.ts";
import { type DiscordPart, markOf, toParts, toRequest } from "./parts.ts";
import { botMay, canBearThread, holderOf } from "./places.ts";
import { inOpenThread, threadOn } from "./threads.ts";
import type { Whispers } from "./whispers.ts";

const BUSY = encodeURIComponent("👀");
// Discord's limit.
const NONCE_CHARACTERS = 25;
const GONE = [Refusal.UnknownMessage, Refusal.UnknownChannel];

export function discordMessenger(client: Client, { whisper, progress }: Whispers): Messenger<DiscordPart> {
  const { rest } = client;

  /** An answer is better without its chart than not at all. */
  function fitted(part: DiscordPart, { channel }: Destination, { replyId }: PartKey): DiscordPart {
    const chart = botMay(client, channel, "AttachFiles") ? part.chart : undefined;
    return { ...part, content: part.content + markOf(replyId), chart };
  }

  /** The ref of a message that the bot posted for `to`, in this channel. */
  function replyRef(to: Destination, { id, channel_id }: APIMessage): MessageRef {
    return { channel: to.channel, thread: channel_id === to.id ? to.id : to.thread, id };
  }

  async function post(to: Destination, part: DiscordPart, key: PartKey): Promise<MessageRef> {
    const thread = await threadOn(client, to);
    const route = Routes.channelMessages(thread ?? holderOf(client, to));
    const message_id = !thread && botMay(client, to.channel, "ReadMessageHistory") ? to.id : undefined;
    const message_reference = message_id ? { message_id, fail_if_not_exists: false } : undefined;
    // The client repeats a post that timed out. For some minutes, a nonce makes Discord give the first message again.
    // An edit may bring back a part that the one before it deleted, so each revision has nonces of its own.
    const nonce = sha256(`${key.replyId}/${key.revision}/${key.part}`).slice(0, NONCE_CHARACTERS);
    const request = toRequest(fitted(part, to, key), { message_reference, nonce, enforce_nonce: true });
    return replyRef(to, (await rest.post(route, request)) as APIMessage);
  }

  async function change(message: MessageRef, send: (route: `/${string}`) => Promise<unknown>): Promise<void> {
    const holder = holderOf(client, message);
    // A reply that a moderator has deleted stays deleted.
    await inOpenThread(client, holder, () => send(Routes.channelMessage(holder, message.id)))
      .catch(ignoring(...GONE))
      .catch(explainRefusal("change my reply"));
  }

  return {
    render: toParts,
    async markBusy(message, busy) {
      if (!botMay(client, message.channel, "AddReactions", "ReadMessageHistory")) return;
      await rest[busy ? "put" : "delete"](
        Routes.channelMessageOwnReaction(holderOf(client, message), message.id, BUSY),
      );
    },
    post: (to, part, key) => post(to, part, key).catch(explainRefusal("reply there")),
    async edit(message, part, key) {
      await change(message, (route) => rest.patch(route, toRequest(fitted(part, message, key))));
      return message;
    },
    delete: (message) => change(message, (route) => rest.delete(route)),
    async findReply(to, replyId) {
      const mark = markOf(replyId);
      for (const channel of [...(canBearThread(client, to) ? [to.id] : []), holderOf(client, to)]) {
        const later = await history(client, channel, to.id).catch(explainRefusal("read that thread"));
        const own = later.filter(({ author, content }) => author.id === client.user?.id && content.endsWith(mark));
        if (own.length > 0) return own.map((message) => replyRef(to, message));
      }
      return [];
    },
    whisper,
    rewritesCommandReplies: true,
    progress,
  };
}
