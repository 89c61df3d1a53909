import { resolve } from "node:path";
import envPaths from "env-paths";
import { KbError } from "../errors.ts";
import { inspect } from "../runtime/problems.ts";
import { CONFIG_FILE, readConfigFile, readEnvFile } from "./files.ts";
import { missingSettings } from "./requirements.ts";
import { type Config, configSchema, type Provider, type Settings } from "./schema.ts";
import { VARIABLES } from "./variables.ts";

export type Environment = Record<string, string | undefined>;

/** The environment wins over `.env`, which wins over `kb.config.yaml`. Both files are looked for in `folder`. */
export async function loadConfig(folder: string, env: Environment): Promise<Config> {
  const [dotenv, file] = await Promise.all([readEnvFile(folder), readConfigFile(folder)]);
  return parseConfig(file, { ...dotenv, ...env }, folder);
}

export function parseConfig(file: Record<string, unknown>, env: Environment, folder: string): Config {
  if ("secrets" in file) throw new KbError("config", `secrets don't belong in ${CONFIG_FILE}. Put them in .env.`);
  const merged = { ...file };
  const setBy = new Map<string, string>();
  for (const [variable, path] of Object.entries(VARIABLES)) {
    const value = env[variable]?.trim();
    if (!value) continue;
    const [group = "", name = ""] = path.split(".");
    const others = merged[group] ?? {};
    // A group that isn't one is left as it is, to be reported.
    if (typeof others === "object") merged[group] = { ...others, [name]: value };
    setBy.set(path, variable);
  }

  const found = inspect(configSchema, merged);
  const nameOf = (field: string): string => setBy.get(field) ?? `${field} in ${CONFIG_FILE}`;
  if (found.problems) throw configError(found.problems.map(({ field, words }) => `${nameOf(field)} ${words}.`));
  const config = withDefaults(found.value, folder);
  const missing = missingSettings(config);
  if (missing.length > 0) throw configError(missing);
  return config;
}

function withDefaults(settings: Settings, folder: string): Config {
  const { dataDir, cacheDir = envPaths("footnote", { suffix: "" }).cache } = settings.store;
  return {
    ...settings,
    store: { ...settings.store, dataDir: resolve(folder, dataDir), cacheDir: resolve(folder, cacheDir) },
    llm: { ...settings.llm, provider: settings.llm.provider ?? providerWithKey(settings) },
  };
}

function providerWithKey({ secrets, llm }: Settings): Provider {
  const keyed = (["openai", "anthropic", "gemini", "compatible"] as const).find((provider) => secrets[provider]);
  return keyed ?? (llm.baseUrl ? "compatible" : "none");
}

function configError(problems: string[]): KbError {
  return new KbError("config", problems.join("\n"));
}
