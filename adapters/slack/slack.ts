import { App, HTTPReceiver, type ReceiverEvent, SocketModeReceiver } from "@slack/bolt";
import type { Adapter, Platform } from "../../src/bot/platform.ts";
import type { Config } from "../../src/config/schema.ts";
import { KbError } from "../../src/errors.ts";
import type { Logger } from "../../src/runtime/log.ts";
import { boltLogger, clientOptions, createClient, type Identity, identify } from "./api.ts";
import type { SlackPart } from "./blocks.ts";
import { diagnoseDelivery } from "./diagnose.ts";
import { slackDirectory } from "./directory.ts";
import { listenToEvents } from "./events.ts";
import { listenToInteractions } from "./interactions.ts";
import { slackMessenger } from "./messenger.ts";
import { slackPeople } from "./people.ts";

export { diagnose } from "./diagnose.ts";

const EVENTS_PATH = "/slack/events";
// Bolt's own pauses grow without limit, so a long outage would be followed by a long silence.
const RECONNECTING = { forever: true, factor: 1.3, maxTimeout: 15_000, unref: true };

/** Bolt acknowledges an event before its listeners run, so that a crash in between would lose it. This one does after. */
class DurableApp extends App {
  override async processEvent(event: ReceiverEvent): Promise<void> {
    if (event.body.type !== "event_callback") return super.processEvent(event);
    await super.processEvent({ ...event, ack: async () => {} });
    await event.ack();
  }
}

export function createAdapter(config: Config, log: Logger): Adapter {
  const { slackBotToken: token, slackAppToken: appToken, slackSigningSecret: signingSecret = "" } = config.secrets;
  const client = createClient(token, config, log);
  const logger = boltLogger(log);
  const socketOptions = { ...clientOptions(config, log), retryConfig: RECONNECTING };
  const receiver = appToken
    ? new SocketModeReceiver({ appToken, logger, installerOptions: { clientOptions: socketOptions } })
    : new HTTPReceiver({ signingSecret, endpoints: EVENTS_PATH, logger });
  const socket = receiver instanceof SocketModeReceiver ? receiver : undefined;

  let known: Identity | undefined;
  function identity(): Identity {
    if (!known) throw new Error("The Slack adapter has not started.");
    return known;
  }
  const people = slackPeople(client, identity);
  const platform: Platform<SlackPart> = {
    name: "slack",
    ...slackDirectory(client, identity, people),
    ...slackMessenger(client, identity),
  };

  return {
    platform,
    isConnected: () => !socket || Boolean(socket.client.websocket?.isActive()),
    routes: receiver instanceof HTTPReceiver ? { [EVENTS_PATH]: receiver.requestListener } : {},
    async start(receive) {
      known = await identify(client);
      if (!receive) return;
      const { userId: botUserId, botId, teamId } = known;
      const app = new DurableApp({
        receiver,
        logger,
        convoStore: false,
        authorize: async () => ({ botToken: token, botUserId, botId }),
      });
      // An error that gets this far leaves its event unacknowledged, and Slack sends it again.
      app.error(async (err) => {
        log.warn({ from: "slack", err }, "event not recorded");
        throw err;
      });
      app.use(async ({ context, body, ack, next }) => {
        // Another workspace that installed the app gets nothing.
        if (context.teamId !== teamId) return void (await (ack as (() => Promise<void>) | undefined)?.());
        if ("is_ext_shared_channel" in body && body.is_ext_shared_channel && "channel" in body.event) {
          await people.noteShared(String(body.event.channel), receive);
        }
        await next();
      });
      listenToEvents(app, known, people, receive);
      listenToInteractions(app, client, known, receive);
      if (!socket) return;
      // Bolt would try a bad token again and again, in silence.
      const { state, detail, fix } = await diagnoseDelivery(config);
      if (state === "failed") throw new KbError("config", `${detail} ${fix}`);
      const { client: connection } = socket;
      connection.on("connected", () => log.info({ from: "slack" }, "connected"));
      connection.on("reconnecting", () => log.warn({ from: "slack" }, "reconnecting"));
      await socket.start();
    },
    stop: async () => socket?.client.disconnect(),
  };
}
