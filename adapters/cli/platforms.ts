import type { Adapter } from "../../src/bot/platform.ts";
import type { Config } from "../../src/config/schema.ts";
import type { Diagnosis } from "../../src/runtime/diagnosis.ts";
import type { Logger } from "../../src/runtime/log.ts";

interface PlatformModule {
  createAdapter(config: Config, log: Logger): Adapter;
  /** Checks the tokens and what they permit. */
  diagnose(config: Config): Promise<Diagnosis[]>;
}

const PLATFORMS: { token: keyof Config["secrets"]; load(): Promise<PlatformModule> }[] = [
  { token: "slackBotToken", load: () => import("../slack/slack.ts") },
  { token: "discordToken", load: () => import("../discord/discord.ts") },
];

function configured(config: Config): Promise<PlatformModule[]> {
  return Promise.all(PLATFORMS.filter(({ token }) => config.secrets[token]).map(({ load }) => load()));
}

export async function createAdapters(config: Config, log: Logger): Promise<Adapter[]> {
  return (await configured(config)).map((platform) => platform.createAdapter(config, log));
}

export async function diagnosePlatforms(config: Config): Promise<Diagnosis[]> {
  return (await Promise.all((await configured(config)).map((platform) => platform.diagnose(config)))).flat();
}
