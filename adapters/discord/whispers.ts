// What one person alone sees: the reply to their interaction while its token lasts (15 minutes), else a DM.
import { setTimeout as sleep } from "node:timers/promises";
import {
  type APIChannel,
  type APIInteraction,
  type APIInteractionResponse,
  type APIMessage,
  InteractionResponseType,
  InteractionType,
  MessageFlags,
  type REST,
  Routes,
} from "discord.js";
import { LRUCache } from "lru-cache";
import type { Recipient } from "../../src/bot/events.ts";
import type { Messenger } from "../../src/bot/platform.ts";
import type { Logger } from "../../src/runtime/log.ts";
import { ignoring, isRefusal, Refusal } from "./api.ts";
import { type DiscordPart, toRequest } from "./parts.ts";

/** All that is needed to reply to an interaction. It is stored with the event, so any process can. */
type Handle = Record<"id" | "application" | "token" | "at", string> & { kind: "command" | "action" };

export interface Whispers extends Pick<Messenger<DiscordPart>, "whisper" | "progress"> {
  /** Gives the one immediate response that an interaction takes. */
  acknowledge(handle: Handle, response: APIInteractionResponse): Promise<void>;
  /** Promises a reply, once the event is recorded or Discord can wait no longer. */
  defer(handle: Handle, recording: Promise<void>): Promise<void>;
}

// Discord waits three seconds for an acknowledgement. One of them is left for the network.
const ACKNOWLEDGE_WITHIN_MS = 3_000;
const RECORD_WITHIN_MS = 2_000;
const LOOK_AGAIN_MS = 500;
const REMEMBERED = 10_000;
const TOKEN_IS_DEAD = [Refusal.InvalidWebhookToken, Refusal.UnknownWebhook, Refusal.UnknownMessage];

// A command gets "… is thinking", which its reply replaces. An action may have nothing to say, so it shows nothing.
const DEFERRALS: Record<Handle["kind"], APIInteractionResponse> = {
  command: { type: InteractionResponseType.DeferredChannelMessageWithSource, data: { flags: MessageFlags.Ephemeral } },
  action: { type: InteractionResponseType.DeferredMessageUpdate },
};

export function handleOf({ id, application_id, token, type }: APIInteraction, at: number): Handle {
  const kind = type === InteractionType.ApplicationCommand ? "command" : "action";
  return { id, application: application_id, token, at: String(at), kind };
}

const timeLeft = ({ at }: Handle, limit: number): number => Math.max(0, Number(at) + limit - Date.now());

export function discordWhispers(rest: REST, log: Logger): Whispers {
  const deferring = new Map<string, Promise<unknown>>();
  const promised = new LRUCache<string, true>({ max: REMEMBERED });

  async function acknowledge({ id, token }: Handle, body: APIInteractionResponse): Promise<void> {
    await rest
      .post(Routes.interactionCallback(id, token), { body, auth: false })
      // Every process of the bot hears each interaction, and one of them is first.
      .catch(ignoring(Refusal.InteractionHasAlreadyBeenAcknowledged))
      .catch((err) => log.warn({ err }, "interaction not acknowledged"));
  }

  /** Adds a message to an interaction, or rewrites one. Gives nothing if the token is dead. */
  async function respond(handle: Handle, part: DiscordPart, over: string | undefined): Promise<APIMessage | undefined> {
    const { id, application, token } = handle;
    await deferring.get(id);
    const wait = timeLeft(handle, ACKNOWLEDGE_WITHIN_MS);
    // Without `auth: false`, a dead token's 401 would make the client drop the bot's own token.
    const request = { ...toRequest(part, over ? {} : { flags: MessageFlags.Ephemeral }), auth: false };
    try {
      if (over) return (await rest.patch(Routes.webhookMessage(application, token, over), request)) as APIMessage;
      return (await rest.post(Routes.webhook(application, token), request)) as APIMessage;
    } catch (error) {
      if (!isRefusal(error, ...TOKEN_IS_DEAD)) throw error;
      if (wait === 0) return undefined;
      // Another process may have the interaction, and be about to acknowledge it.
      await sleep(Math.min(wait, LOOK_AGAIN_MS));
      return respond(handle, part, over);
    }
  }

  /** Sends a DM, or rewrites one. Gives nothing if the person takes none. */
  async function sendDm(user: string, part: DiscordPart, over: string | undefined): Promise<APIMessage | undefined> {
    try {
      const { id } = (await rest.post(Routes.userChannels(), { body: { recipient_id: user } })) as APIChannel;
      if (over) return (await rest.patch(Routes.channelMessage(id, over), toRequest(part))) as APIMessage;
      return (await rest.post(Routes.channelMessages(id), toRequest(part))) as APIMessage;
    } catch (error) {
      if (!isRefusal(error, Refusal.CannotSendMessagesToThisUser)) throw error;
      log.warn({ user }, "no way to reach someone: their DMs are closed");
      return undefined;
    }
  }

  function progress(to: Recipient): { show(parts: DiscordPart[]): Promise<void> } {
    let handle = to.lasting ? undefined : (to.handle as Handle | undefined);
    let shown = handle?.kind === "command" ? "@original" : undefined;

    async function send(part: DiscordPart, over: string | undefined): Promise<APIMessage | undefined> {
      if (!handle) return sendDm(to.user, part, over);
      const sent = await respond(handle, part, over);
      if (sent) return sent;
      [handle, shown] = [undefined, undefined];
      return send(part, undefined);
    }

    return {
      async show([first, ...more]) {
        if (first) shown = (await send(first, shown))?.id;
        for (const part of more) await send(part, undefined);
      },
    };
  }

  return {
    acknowledge,
    async defer(handle, recording) {
      // Recording is tried again while the database is away.
      if (promised.has(handle.id)) return recording;
      promised.set(handle.id, true);
      const timeUp = sleep(timeLeft(handle, RECORD_WITHIN_MS), undefined, { ref: false });
      const deferred = Promise.race([recording.catch(() => {}), timeUp])
        .then(() => acknowledge(handle, DEFERRALS[handle.kind]))
        .finally(() => deferring.delete(handle.id));
      deferring.set(handle.id, deferred);
      await deferred;
      await recording;
    },
    whisper: (to, parts) => progress(to).show(parts),
    progress,
  };
}
