import { type Client, Events, GatewayCloseCodes, GatewayIntentBits, IntentsBitField } from "discord.js";
import type { Adapter, Platform } from "../../src/bot/platform.ts";
import type { Config } from "../../src/config/schema.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import type { Logger } from "../../src/runtime/log.ts";
import { type Application, createClient, INTENTS, identify, inviteLink } from "./api.ts";
import { registerInDms, registerInGuild } from "./commands.ts";
import { ENABLE_INTENT, INTENT_ADDS } from "./diagnose.ts";
import { discordDirectory } from "./directory.ts";
import { listenToEvents } from "./events.ts";
import { createIntake } from "./intake.ts";
import { listenToInteractions } from "./interactions.ts";
import { discordMessenger } from "./messenger.ts";
import type { DiscordPart } from "./parts.ts";
import { discordPeople } from "./people.ts";
import { discordSnapshot, reportChanges, type Snapshot } from "./snapshot.ts";
import { discordWhispers } from "./whispers.ts";

export { diagnose } from "./diagnose.ts";

export function createAdapter(config: Config, parentLog: Logger): Adapter {
  const log = parentLog.child({ from: "discord" });
  const client = createClient(config);
  const ready = new Promise((resolve) => client.once(Events.ClientReady, resolve));
  const intake = createIntake(client, ready, log);
  const people = discordPeople(client, config.discord);
  const whispers = discordWhispers(client.rest, log);
  let snapshot: Snapshot | undefined;
  const platform: Platform<DiscordPart> = {
    name: "discord",
    deafness: () =>
      client.options.intents.has(GatewayIntentBits.MessageContent)
        ? undefined
        : `Discord hides unmentioned messages from me. ${ENABLE_INTENT}.`,
    expire: (channel, changes) => snapshot?.refresh(changes.people, channel),
    ...discordDirectory(client, people),
    ...discordMessenger(client, whispers),
  };

  let connected = false;
  const note = (state: boolean) => (): void => {
    if (state !== connected) log[state ? "info" : "warn"](state ? "connected" : "disconnected");
    connected = state;
  };
  client.on(Events.ShardReady, note(true)).on(Events.ShardResume, note(true));
  client.on(Events.ShardReconnecting, note(false)).on(Events.ShardDisconnect, note(false));

  return {
    platform,
    isConnected: () => connected,
    async start(receive) {
      const application = await identify(client.rest);
      if (config.discord.messageContent ?? application.mayReadContent) {
        client.options.intents = new IntentsBitField([...INTENTS, GatewayIntentBits.MessageContent]);
      } else if (receive) log.info(`Running without the Message Content intent, which adds ${INTENT_ADDS}.`);
      if (!receive) {
        snapshot = discordSnapshot(client, config.discord.guildIds, people.forget);
        return snapshot.refresh(0);
      }
      reportChanges(intake, config.discord.guildIds, receive);
      listenToEvents(intake, client, people, config.discord.guildIds, receive);
      listenToInteractions(intake, client, people, whispers, receive);
      await connect(client, config.secrets.discordToken, log);
      await ready;
      checkGuestRoles(client, config.discord, log);
      await registerCommands(client, application, config.discord.guildIds, log);
    },
    stop: intake.stop,
    close: () => client.destroy(),
  };
}

/** From then on discord.js mends a dropped connection by itself, and Discord sends what was missed. */
async function connect(client: Client, token: string | undefined, log: Logger): Promise<void> {
  let closeCode: number | undefined;
  client.on(Events.ShardDisconnect, ({ code }) => {
    closeCode = code;
    log.error({ code }, "Discord closed the connection for good. Run kb doctor, then start again.");
  });
  function warn(err: Error): void {
    // The socket gives the status of a refused handshake in its message alone.
    const status = /^Unexpected server response: (\d+)$/.exec(err.message)?.[1];
    log.warn({ err, status: status && Number(status) }, "gateway error");
  }
  client.on(Events.Error, warn).on(Events.ShardError, warn);
  await client.login(token).catch((error) => {
    if (closeCode !== GatewayCloseCodes.DisallowedIntents) {
      throw new KbError("fetch", `Discord's gateway can't be reached: ${messageOf(error)}`);
    }
    throw new KbError("config", `Discord refused an intent. ${ENABLE_INTENT}, or remove discord.messageContent.`);
  });
}

function checkGuestRoles({ guilds }: Client, { guestRoleIds }: Config["discord"], log: Logger): void {
  for (const role of guestRoleIds.filter((id) => !guilds.cache.some(({ roles }) => roles.cache.has(id)))) {
    log.error({ role }, "No server has this role of discord.guestRoleIds, so it makes nobody a guest.");
  }
}

/** Mentions work without commands, so a failure here stops nothing. */
async function registerCommands(
  client: Client,
  application: Application,
  guildIds: string[],
  log: Logger,
): Promise<void> {
  const warn = (guild?: string) => (err: unknown) => log.warn({ guild, err }, "/kb was not registered");
  async function register(guild: string): Promise<void> {
    if (client.guilds.cache.has(guild)) await registerInGuild(client.rest, application.id, guild).catch(warn(guild));
    else log.warn({ guild }, `The bot is not in this server yet. Invite it: ${inviteLink(application)}`);
  }
  client.on(Events.GuildCreate, ({ id }) => void (guildIds.includes(id) && register(id)));
  await Promise.all([registerInDms(client.rest, application.id).catch(warn()), ...guildIds.map(register)]);
}
