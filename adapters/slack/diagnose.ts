import type { Config } from "../../src/config/schema.ts";
import { messageOf } from "../../src/errors.ts";
import type { Diagnosis } from "../../src/runtime/diagnosis.ts";
import { createClient, identify, slackError } from "./api.ts";

/** Every scope that the bot uses. manifest.yml asks for these and no others. */
export const SCOPES = [
  "app_mentions:read",
  "channels:history",
  "channels:read",
  "chat:write",
  "commands",
  "files:read",
  "files:write",
  "groups:history",
  "groups:read",
  "im:history",
  "im:read",
  "mpim:history",
  "mpim:read",
  "reactions:read",
  "reactions:write",
  "users:read",
];

export async function diagnose(config: Config): Promise<Diagnosis[]> {
  return [...(await diagnoseBotToken(config)), await diagnoseDelivery(config)];
}

async function diagnoseBotToken(config: Config): Promise<Diagnosis[]> {
  try {
    const { teamId, scopes } = await identify(createClient(config.secrets.slackBotToken, config));
    const missing = SCOPES.filter((scope) => !scopes.includes(scope));
    const fix = "Paste manifest.yml into the app's App Manifest page, then reinstall the app.";
    return [
      { name: "Slack bot token", state: "ok", detail: `accepted, for workspace ${teamId}` },
      missing.length > 0
        ? { name: "Slack scopes", state: "failed", detail: `missing ${missing.join(", ")}`, fix }
        : { name: "Slack scopes", state: "ok", detail: `all ${SCOPES.length} granted` },
    ];
  } catch (error) {
    return [
      {
        name: "Slack bot token",
        state: "failed",
        detail: messageOf(error),
        fix: "Check SLACK_BOT_TOKEN in .env, and the network.",
      },
    ];
  }
}

export async function diagnoseDelivery(config: Config): Promise<Diagnosis> {
  const name = "Slack events";
  const { slackAppToken } = config.secrets;
  if (!slackAppToken)
    return { name, state: "ok", detail: "over HTTP: the app's request URLs must end in /slack/events" };
  try {
    await createClient(slackAppToken, config).apps.connections.open();
    return { name, state: "ok", detail: "over Socket Mode" };
  } catch (error) {
    const refusal = slackError(error);
    const detail = refusal
      ? `Slack refused SLACK_APP_TOKEN (${refusal}).`
      : `Slack can't be reached: ${messageOf(error)}`;
    return {
      name,
      state: "failed",
      detail,
      fix: "Under Basic Information, make an app-level token with connections:write, and set SLACK_APP_TOKEN to it.",
    };
  }
}
