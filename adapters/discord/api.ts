import {
  ApplicationFlags,
  Client,
  DiscordAPIError,
  GatewayIntentBits,
  OAuth2Scopes,
  Options,
  Partials,
  PermissionsBitField,
  type REST,
  type RESTGetCurrentApplicationResult,
  RESTJSONErrorCodes as Refusal,
  Routes,
  SimpleShardingStrategy,
} from "discord.js";
import type { Config } from "../../src/config/schema.ts";
import { KbError, messageOf } from "../../src/errors.ts";

export { Refusal };

/** None of these is privileged. */
export const INTENTS = [
  GatewayIntentBits.Guilds,
  GatewayIntentBits.GuildMessages,
  GatewayIntentBits.GuildMessageReactions,
  GatewayIntentBits.DirectMessages,
  GatewayIntentBits.DirectMessageReactions,
];

export const PERMISSIONS = new PermissionsBitField([
  "ViewChannel",
  "SendMessages",
  "SendMessagesInThreads",
  "CreatePublicThreads",
  "ReadMessageHistory",
  "AddReactions",
  "EmbedLinks",
  "AttachFiles",
]);

export interface Application {
  id: string;
  name: string;
  /** Whether the privileged intent is switched on in the Developer Portal. */
  mayReadContent: boolean;
}

/** Its cache holds servers, roles and channels, which the gateway keeps fresh. It keeps nobody's messages. */
export function createClient({ discord, secrets }: Config): Client {
  const onlyTheBot = { maxSize: 0, keepOverLimit: ({ id }: { id: string }) => id === client.user?.id };
  const client: Client = new Client({
    intents: INTENTS,
    partials: [Partials.Channel],
    makeCache: Options.cacheWithLimits({ MessageManager: 0, GuildMemberManager: onlyTheBot, UserManager: onlyTheBot }),
    rest: discord.apiUrl ? { api: discord.apiUrl.replace(/(\/v10)?\/?$/, "") } : {},
    ws: {
      // A client that is destroyed between two attempts to reconnect would go on trying, and keep the process alive.
      // Each attempt begins by looking up the session, so it is halted there.
      buildStrategy(manager) {
        const { retrieveSessionInfo } = manager.options;
        manager.options.retrieveSessionInfo = (shard) =>
          client.token ? retrieveSessionInfo(shard) : new Promise(() => {});
        return new SimpleShardingStrategy(manager);
      },
    },
  });
  client.rest.setToken(secrets.discordToken?.replace(/^Bot\s+/i, "") ?? "");
  return client;
}

export async function identify(rest: REST): Promise<Application> {
  try {
    const { id, name, flags } = (await rest.get(Routes.currentApplication())) as RESTGetCurrentApplicationResult;
    const content = ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited;
    return { id, name, mayReadContent: (flags & content) !== 0 };
  } catch (error) {
    if (error instanceof DiscordAPIError && error.status === 401) {
      throw new KbError("config", "Discord refused DISCORD_TOKEN. Copy a new one from the application's Bot page.");
    }
    throw new KbError("fetch", `Discord can't be reached: ${messageOf(error)}`);
  }
}

export function inviteLink({ id }: Application): string {
  const scope = `${OAuth2Scopes.Bot}+${OAuth2Scopes.ApplicationsCommands}`;
  return `https://discord.com/oauth2/authorize?client_id=${id}&scope=${scope}&permissions=${PERMISSIONS.bitfield}`;
}

export function isRefusal(error: unknown, ...codes: Refusal[]): boolean {
  return error instanceof DiscordAPIError && codes.includes(Number(error.code));
}

/** For `catch`: passes over these refusals. */
export function ignoring(...codes: Refusal[]): (error: unknown) => undefined {
  return (error) => {
    if (!isRefusal(error, ...codes)) throw error;
    return undefined;
  };
}

export const NOT_PERMITTED = "my permissions in that channel don't allow it. Ask an admin, or send me a DM.";
const REASONS: Partial<Record<Refusal, string>> = {
  [Refusal.MissingAccess]: NOT_PERMITTED,
  [Refusal.MissingPermissions]: NOT_PERMITTED,
  [Refusal.UnknownChannel]: "the channel or thread is gone.",
  [Refusal.UnknownMessage]: "the message is gone.",
  [Refusal.CannotSendMessagesInNonTextChannel]: "it is not a text channel.",
  [Refusal.ThreadLocked]: "the thread is locked.",
  [Refusal.CannotSendMessagesToThisUser]: "your DMs are closed to me.",
  [Refusal.MessageWasBlockedByAutomaticModeration]: "the server's AutoMod blocked my message. Ask with /kb ask.",
};

/** For `catch`: turns a refusal that trying again won't change into an error that tells the person why. */
export function explainRefusal(action: string): (error: unknown) => never {
  return (error) => {
    const reason = error instanceof DiscordAPIError && REASONS[Number(error.code) as Refusal];
    throw reason ? new KbError("forbidden", `I can't ${action}: ${reason}`) : error;
  };
}
