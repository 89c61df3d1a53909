import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import { channelRoutes, type Faults } from "./channel-routes.ts";
import { discordGateway } from "./gateway.ts";
import { channelPayload, guildPayload, memberPayload, messagePayload, rolePayloads, userPayload } from "./payloads.ts";
import { bodyOf, jsonOf, messageBody, refuse, violation, write } from "./requests.ts";
import { commands, editedMessage, interactionResponse, RESPONSE } from "./rules.ts";
import { INTERACTION, TOKEN, type World } from "./world.ts";

const ACKNOWLEDGE_WITHIN_MS = 3_000;
const EPHEMERAL = 1 << 6;
const CONTENT_INTENT_FLAG = 1 << 19;

export interface Call {
  method: string;
  path: string;
  body: unknown;
  /** Discord's own code, if it refused. */
  refusal?: number | undefined;
}

function applicationRoutes(world: World) {
  const guildOf = (c: Context) =>
    world.guilds.find(({ id }) => id === c.req.param("guild")) ?? refuse(404, 10004, "Unknown Guild");
  const register = async (c: Context, scope: string) => {
    world.commands.set(scope, await bodyOf(world, c, commands));
    return c.json([]);
  };
  const session_start_limit = { total: 1_000, remaining: 1_000, reset_after: 0, max_concurrency: 1 };
  return new Hono()
    .get("/gateway/bot", (c) => c.json({ url: world.url.replace("http", "ws"), shards: 1, session_start_limit }))
    .get("/applications/@me", (c) =>
      c.json({ id: world.bot, name: "Footnote", flags: world.contentIntent ? CONTENT_INTENT_FLAG : 0 }),
    )
    .put(`/applications/${world.bot}/commands`, (c) => register(c, "global"))
    .put(`/applications/${world.bot}/guilds/:guild/commands`, (c) => register(c, guildOf(c).id))
    .get("/users/@me/guilds", (c) =>
      c.json(
        world.guilds.map(({ id, roles }) => {
          const own = roles.filter((role) => role.id === id || role.tags);
          return { id, name: "Acme", permissions: String(own.reduce((all, role) => all | role.permissions, 0n)) };
        }),
      ),
    )
    .post("/users/@me/channels", async (c) => {
      const { recipient_id } = await bodyOf(world, c, z.strictObject({ recipient_id: z.string() }));
      return c.json(channelPayload(world, world.directChannel(recipient_id)));
    })
    .get("/users/@me", (c) => c.json(userPayload(world, world.bot)))
    .get("/guilds/:guild", (c) => {
      const { id, name, owner_id, roles } = guildPayload(world, guildOf(c));
      return c.json({ id, name, owner_id, roles });
    })
    .get("/guilds/:guild/channels", (c) => c.json(guildPayload(world, guildOf(c)).channels))
    .get("/guilds/:guild/roles", (c) => c.json(rolePayloads(guildOf(c))))
    .get("/guilds/:guild/members/:user", (c) => {
      const [guild, user] = [guildOf(c), c.req.param("user")];
      return guild.members.has(user) ? c.json(memberPayload(world, guild, user)) : refuse(404, 10007, "Unknown Member");
    });
}

/** These go by the interaction's token, and not by the bot's. */
function interactionRoutes(world: World) {
  function answerable(c: Context) {
    const interaction = world.interactions.get(c.req.param("token") ?? "");
    if (!interaction?.acknowledgedAt) refuse(404, 10015, "Unknown Webhook");
    if (interaction.expired) refuse(401, 50027, "Invalid Webhook Token");
    return Object.assign(interaction, { replied: true });
  }
  const blank = { author: world.bot, content: "" };
  return new Hono()
    .post("/interactions/:id/:token/callback", async (c) => {
      const response = await bodyOf(world, c, interactionResponse);
      const interaction = world.interactions.get(c.req.param("token")) ?? refuse(404, 10062, "Unknown interaction");
      if (interaction.acknowledgedAt) violation(world, c, "acknowledged twice", 40060);
      if (Date.now() - interaction.at > ACKNOWLEDGE_WITHIN_MS) violation(world, c, "acknowledged too late", 10062);
      if (response.type === RESPONSE.thinking) interaction.ephemeral = response.data?.flags === EPHEMERAL;
      else if (response.type === RESPONSE.silent) {
        interaction.original = interaction.source ?? violation(world, c, "there is no message to update");
      } else if (interaction.type === INTERACTION.form) violation(world, c, "a form can't open a form");
      else interaction.modal = response.data;
      interaction.acknowledgedAt = Date.now();
      return c.body(null, 204);
    })
    .patch(`/webhooks/${world.bot}/:token/messages/:message`, async (c) => {
      const [body, interaction] = [await messageBody(world, c, editedMessage), answerable(c)];
      const { channel, user, ephemeral } = interaction;
      interaction.original ??= world.addMessage({ ...blank, channel, onlyFor: ephemeral ? user : undefined });
      const named = c.req.param("message");
      const message = named === "@original" ? interaction.original : world.messages.find(({ id }) => id === named);
      return c.json(messagePayload(world, write(message ?? refuse(404, 10008, "Unknown Message"), body), true));
    })
    .post(`/webhooks/${world.bot}/:token`, async (c) => {
      const [body, { channel, user }] = [await messageBody(world, c, editedMessage), answerable(c)];
      const onlyFor = (body.flags ?? 0) & EPHEMERAL ? user : undefined;
      return c.json(messagePayload(world, write(world.addMessage({ ...blank, channel, onlyFor }), body), true));
    });
}

export async function discordServer(world: World) {
  const http = createServer();
  const gateway = discordGateway(world, http);
  const faults: Faults = { rateLimited: 0, badGateway: 0 };
  const calls: Call[] = [];

  const app = new Hono()
    // The gateway has closed, and left its address to the routes.
    .get("/", (c) => c.text("Service Unavailable", 503))
    .get("/attachments/:id", (c) => {
      if (c.req.header("authorization")) violation(world, c, "the token was sent to the file host");
      const bytes = world.files.get(c.req.param("id"));
      return bytes ? new Response(bytes) : c.text("This content is no longer available.", 404);
    })
    .use(async (c, next) => {
      const call: Call = { method: c.req.method, path: c.req.path.replace("/api/v10", ""), body: await jsonOf(c) };
      await next();
      if (c.res.status >= 400 && c.res.status < 500) call.refusal = (await c.res.clone().json()).code;
      calls.push(call);
    })
    .route("/api/v10", interactionRoutes(world))
    .get("/api/v10/users/@me", async (c, next) => {
      const id = c.req.header("authorization")?.split("Bearer access-")[1];
      return id ? c.json({ id, username: `person${id}` }) : next();
    })
    .use((c, next) => (c.req.header("authorization") === `Bot ${TOKEN}` ? next() : refuse(401, 0, "401: Unauthorized")))
    .route("/api/v10", applicationRoutes(world))
    .route("/api/v10/channels", channelRoutes(world, gateway, faults))
    .all("*", (c) => violation(world, c, "no such route", 0))
    .onError((error, c) => {
      if (error instanceof HTTPException) return error.getResponse();
      world.violations.push(String(error.stack));
      return c.text("The loopback Discord failed.", 500);
    });

  http.on("request", getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(http.listen(0, "127.0.0.1"), "listening");
  world.url = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;

  async function close() {
    gateway.close();
    http.closeAllConnections();
    await once(http.close(), "close");
  }
  return { gateway, faults, calls, close };
}

export type DiscordServer = Awaited<ReturnType<typeof discordServer>>;
