import { configSchema, PROVIDERS, type Provider } from "../../../src/config/schema.ts";
import type { SettingPath } from "../../../src/config/variables.ts";
import { LANGUAGE_PROVIDERS } from "../../../src/models/language/providers.ts";
import { packagePath } from "../../../src/runtime/package.ts";
import { inspect } from "../../../src/runtime/problems.ts";
import type { Prompts } from "./prompts.ts";
import { isSecret, type SettingsFiles } from "./settings.ts";

const PROVIDER_NAMES: Record<Provider, string> = {
  none: "None: quote the sources, with no key",
  openai: "OpenAI",
  anthropic: "Anthropic",
  gemini: "Google Gemini",
  compatible: "Ollama, OpenRouter or another OpenAI-compatible server",
};
const OLLAMA_URL = "http://localhost:11434/v1";

type Ask = (path: SettingPath, message: string, options?: { optional?: boolean; usual?: string }) => Promise<string>;

export async function interview(settings: SettingsFiles, prompts: Prompts, say: (text: string) => void): Promise<void> {
  const ask: Ask = async (path, message, { optional = false, usual } = {}) => {
    const fault = (answer: string): string | undefined =>
      answer ? faultOf(path, answer) : optional ? undefined : "This is needed.";
    const known = settings.get(path);
    const present = known && !fault(known) ? known : usual;
    const answer = await prompts.text({ message, present, hidden: isSecret(path), fault });
    settings.set(path, answer);
    return answer;
  };
  const wants = (platform: string, token: SettingPath): Promise<boolean> =>
    prompts.confirm(`${settings.get(token) ? "Change the tokens for" : "Connect to"} ${platform}?`, false);

  await ask("bot.name", "The bot's name", { usual: "Footnote" });
  await ask("bot.domain", "What its documents are about (such as HR policies; optional)", { optional: true });
  await askForModel(settings, prompts, ask);

  if (await wants("Slack", "secrets.slackBotToken")) {
    say(`  Create an app at https://api.slack.com/apps from ${packagePath("manifest.yml")}, and install it.`);
    await ask("secrets.slackBotToken", "Bot token (xoxb-…)");
    const socketMode = await ask("secrets.slackAppToken", "App-level token (xapp-…; none for HTTP)", {
      optional: true,
    });
    if (!socketMode) await ask("secrets.slackSigningSecret", "Signing secret");
  }
  if (await wants("Discord", "secrets.discordToken")) {
    say("  Create an application at https://discord.com/developers/applications. Its Bot page has the token.");
    await ask("secrets.discordToken", "Bot token");
    await ask("discord.guildIds", "The ids of the servers that may use it, separated by commas");
  }
}

async function askForModel(settings: SettingsFiles, prompts: Prompts, ask: Ask): Promise<void> {
  const present =
    PROVIDERS.find((name) => name === settings.get("llm.provider")?.toLowerCase()) ??
    PROVIDERS.find((name) => name !== "none" && settings.get(`secrets.${name}`)) ??
    (settings.get("llm.baseUrl") ? "compatible" : "none");
  const provider = await prompts.choose("Language model", PROVIDER_NAMES, present);
  settings.set("llm.provider", provider);
  if (provider !== present) {
    // These belong to the provider that is being left. Its address, above all, must not be sent the new key.
    for (const name of ["model", "baseUrl", "inputPrice", "outputPrice"] as const) settings.set(`llm.${name}`, "");
  }
  if (provider === "none") return;
  const optional = provider === "compatible";
  if (optional) await ask("llm.baseUrl", "The server's URL", { usual: OLLAMA_URL });
  await ask(`secrets.${provider}`, optional ? "API key, if it needs one" : "API key", { optional });
  await ask("llm.model", "Model", { usual: LANGUAGE_PROVIDERS[provider].defaultModel });
}

function faultOf(path: SettingPath, answer: string): string | undefined {
  const [group = "", name = ""] = path.split(".");
  const [problem] = inspect(configSchema, { [group]: { [name]: answer } }).problems ?? [];
  if (problem) return `It ${problem.words}.`;
  return isSecret(path) && /[^!-~]/.test(answer) ? "It holds a space or an odd character. Copy it again." : undefined;
}
