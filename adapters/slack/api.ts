import { setTimeout as sleep } from "node:timers/promises";
import { type Logger as BoltLogger, LogLevel, webApi } from "@slack/bolt";
import type { Config } from "../../src/config/schema.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import type { Logger } from "../../src/runtime/log.ts";

export type SlackClient = webApi.WebClient;

/** Who the bot is, and in which workspace. */
export interface Identity {
  userId: string;
  botId: string;
  teamId: string;
  scopes: string[];
}

const REQUEST_TIMEOUT_MS = 20_000;

export function clientOptions({ slack }: Config, log?: Logger): webApi.WebClientOptions {
  return { slackApiUrl: slack.apiUrl?.replace(/\/?$/, "/"), timeout: REQUEST_TIMEOUT_MS, logger: boltLogger(log) };
}

/**
 * Never retries by itself: a post that timed out may have arrived, and only the inbox can tell.
 * A 429 is different, since it says that nothing was done. Those are waited out.
 */
export function createClient(token: string | undefined, config: Config, log?: Logger): SlackClient {
  return new PatientClient(token, {
    ...clientOptions(config, log),
    retryConfig: { retries: 0 },
    rejectRateLimitedCalls: true,
  });
}

class PatientClient extends webApi.WebClient {
  override async apiCall(method: string, options?: Record<string, unknown>): Promise<webApi.WebAPICallResult> {
    for (;;) {
      try {
        return await super.apiCall(method, options);
      } catch (error) {
        if (!(error instanceof Error && "retryAfter" in error)) throw error;
        await sleep(Number(error.retryAfter) * 1000);
      }
    }
  }
}

export async function identify(client: SlackClient): Promise<Identity> {
  const {
    user_id = "",
    bot_id = "",
    team_id = "",
    response_metadata,
  } = await client.auth.test().catch((error) => {
    const refusal = slackError(error);
    if (!refusal) throw new KbError("fetch", `Slack can't be reached: ${messageOf(error)}`);
    throw new KbError(
      "config",
      `Slack refused SLACK_BOT_TOKEN (${refusal}). Copy the Bot User OAuth Token from OAuth & Permissions.`,
    );
  });
  return { userId: user_id, botId: bot_id, teamId: team_id, scopes: response_metadata?.scopes ?? [] };
}

/** The name that Slack gave a refusal, such as `not_in_channel`. */
export function slackError(error: unknown): string | undefined {
  return (error as Partial<webApi.WebAPIPlatformError> | undefined)?.data?.error;
}

const NOT_A_MEMBER = "I am not in that channel. Invite me with /invite, and ask again.";
const REFUSALS: Record<string, string> = {
  not_in_channel: NOT_A_MEMBER,
  channel_not_found: NOT_A_MEMBER,
  is_archived: "that channel is archived.",
  thread_not_found: "the message is gone.",
  cannot_reply_to_message: "that message takes no replies.",
  missing_scope: "the app lacks a permission. An admin can find which with kb doctor.",
};

/** For `catch`: turns a refusal that trying again won't change into an error that tells the person why. */
export function explainRefusal(action: string): (error: unknown) => never {
  return (error) => {
    const name = slackError(error) ?? "";
    const restricted = /^(restricted_action|no_permission|access_denied|ekm_access_denied)/.test(name);
    const reason = restricted
      ? "the channel's settings don't allow it. Ask an admin, or send me a DM."
      : REFUSALS[name];
    throw reason ? new KbError("forbidden", `I can't ${action}: ${reason}`) : error;
  };
}

/** For `catch`: passes over refusals that mean that the work is done already. */
export function ignoring(...names: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!names.includes(slackError(error) ?? "")) throw error;
    return undefined;
  };
}

// Bolt's lower levels print whole payloads, with people's messages in them. The others quote after their first words.
export function boltLogger(log?: Logger): BoltLogger {
  function warn(said: unknown): void {
    const [words = "Bolt failed"] = (typeof said === "string" && /^[\w .'-]*\w/.exec(said)) || [];
    log?.warn({ from: "slack", err: said }, words);
  }
  const nothing = (): void => {};
  return {
    debug: nothing,
    info: nothing,
    warn,
    error: warn,
    setLevel: nothing,
    setName: nothing,
    getLevel: () => LogLevel.WARN,
  };
}
