import { type Context, Hono } from "hono";
import { z } from "zod";
import { type Gateway, INTENT } from "./gateway.ts";
import { channelPayload, messagePayload, originPayload } from "./payloads.ts";
import { bodyOf, demand, messageBody, refuse, violation, write } from "./requests.ts";
import { editedMessage, newMessage, newThread } from "./rules.ts";
import { KIND, MAY, type Message, type World } from "./world.ts";

export interface Faults {
  rateLimited: number;
  stall?: { arrives: boolean; came(): void } | undefined;
  /** Posts that arrive, but are answered with a 502. */
  badGateway: number;
}

const never = () => new Promise<never>(() => {});

/** Tells the bot of a message, if it can see the channel. */
export function announce(world: World, gateway: Gateway, type: string, message: Message) {
  const { channel, author } = message;
  if (!world.may(world.bot, channel, MAY.view)) return;
  const payload = messagePayload(world, message, gateway.hasContentIntent());
  const origin = { ...originPayload(world, channel, author), channel_type: channel.type };
  gateway.dispatch(type, { ...payload, ...origin }, channel.guild ? INTENT.messages : INTENT.dms);
}

export function channelRoutes(world: World, gateway: Gateway, faults: Faults) {
  const shown = (message: Message) => messagePayload(world, message, world.contentIntent);

  function channelOf(c: Context, permissions = MAY.view) {
    const channel = world.channels.get(c.req.param("channel") ?? "") ?? refuse(404, 10003, "Unknown Channel");
    demand(world, channel, permissions);
    if (channel.type === KIND.forum && c.req.path.includes("/messages")) violation(world, c, "a forum has none", 50008);
    return channel;
  }

  function messageOf(c: Context, permissions: bigint) {
    const message = world.messagesIn(channelOf(c, permissions)).find(({ id }) => id === c.req.param("message"));
    return message ?? refuse(404, 10008, "Unknown Message");
  }

  function changeable(c: Context, permissions = MAY.view) {
    const message = messageOf(c, permissions);
    return message.channel.archived ? refuse(400, 50083, "Thread is archived") : message;
  }

  async function post(c: Context) {
    const body = await messageBody(world, c, newMessage);
    const channel = channelOf(c);
    demand(
      world,
      channel,
      (channel.parent ? MAY.sendInThreads : MAY.send) | (body.attachments?.length ? MAY.attach : 0n),
    );
    if (world.closedDms.has(channel.recipient ?? "")) refuse(403, 50007, "Cannot send messages to this user");
    const earlier = world.messages.find(({ nonce }) => body.enforce_nonce && nonce === body.nonce);
    if (earlier) return earlier;
    const reference = body.message_reference;
    if (reference && !world.may(world.bot, channel, MAY.readHistory)) refuse(403, 160002, "Cannot reply");
    const repliesTo = world.messagesIn(channel).find(({ id }) => id === reference?.message_id);
    if (reference && !repliesTo && reference.fail_if_not_exists !== false) refuse(400, 50035, "Unknown message");
    channel.archived = false;
    const message = write(
      world.addMessage({ channel, author: world.bot, content: "", repliesTo, nonce: body.nonce }),
      body,
    );
    announce(world, gateway, "MESSAGE_CREATE", message);
    return message;
  }

  return new Hono()
    .get("/:channel", (c) => c.json(channelPayload(world, channelOf(c))))
    .patch("/:channel", async (c) => {
      const body = await bodyOf(world, c, z.strictObject({ archived: z.literal(false) }));
      return c.json(channelPayload(world, Object.assign(channelOf(c, MAY.sendInThreads), body)));
    })
    .get("/:channel/thread-members/:user", (c) => {
      const [{ id, joined }, user_id] = [channelOf(c), c.req.param("user")];
      return joined?.includes(user_id) ? c.json({ id, user_id, flags: 0 }) : refuse(404, 10007, "Unknown Member");
    })
    .get("/:channel/messages", (c) => {
      const [channel, { before, limit = "50" }] = [channelOf(c), c.req.query()];
      if (Number(limit) > 100) violation(world, c, "limit is at most 100");
      const readable = world.may(world.bot, channel, MAY.readHistory) ? world.messagesIn(channel) : [];
      const earlier = readable.filter(({ id }) => !before || BigInt(id) < BigInt(before));
      return c.json(earlier.reverse().slice(0, Number(limit)).map(shown));
    })
    .post("/:channel/messages", async (c) => {
      if (faults.rateLimited > 0) {
        faults.rateLimited--;
        return c.json({ message: "You are being rate limited.", retry_after: 1 }, 429, { "retry-after": "1" });
      }
      const { stall } = faults;
      faults.stall = undefined;
      if (stall) return (stall.arrives ? post(c) : Promise.resolve()).then(stall.came).then(never);
      const message = await post(c);
      if (faults.badGateway === 0) return c.json(shown(message));
      faults.badGateway--;
      return c.text("Bad Gateway", 502);
    })
    .get("/:channel/messages/:message", (c) => c.json(shown(messageOf(c, MAY.readHistory))))
    .patch("/:channel/messages/:message", async (c) => {
      const [body, message] = [await messageBody(world, c, editedMessage), changeable(c)];
      if (message.author !== world.bot) violation(world, c, "another's message", 50005);
      return c.json(shown(write(message, body)));
    })
    .delete("/:channel/messages/:message", (c) => {
      changeable(c).deleted = true;
      return c.body(null, 204);
    })
    .on(["PUT", "DELETE"], "/:channel/messages/:message/reactions/:emoji/@me", (c) => {
      const [{ busy }, isOn] = [changeable(c, MAY.react | MAY.readHistory), c.req.method === "PUT"];
      if ((busy.at(-1) ?? false) !== isOn) busy.push(isOn);
      return c.body(null, 204);
    })
    .post("/:channel/messages/:message/threads", async (c) => {
      const [{ name }, message] = [await bodyOf(world, c, newThread), messageOf(c, MAY.startThreads)];
      if (![KIND.text, KIND.announcement].includes(message.channel.type)) violation(world, c, "no threads here", 50024);
      if (world.channels.has(message.id)) refuse(400, 160004, "A thread has already been created for this message");
      const thread = channelPayload(world, world.startThread(message, name));
      gateway.dispatch("THREAD_CREATE", thread, INTENT.guilds);
      return c.json(thread, 201);
    });
}
