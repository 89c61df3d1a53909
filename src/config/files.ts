import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parse as parseEnv } from "dotenv";
import { codeOf, KbError, messageOf } from "../errors.ts";
import { decode } from "../text/decode.ts";
import { yamlValue } from "./yaml.ts";

export const ENV_FILE = ".env";
export const CONFIG_FILE = "kb.config.yaml";

/** A settings file's text in any Unicode encoding, or nothing if there is no such file. */
export async function readSettingsFile(folder: string, name: string): Promise<string> {
  const bytes = await readFile(join(folder, name)).catch((error) => {
    if (codeOf(error) === "ENOENT") return Buffer.alloc(0);
    throw new KbError("config", `${name} can't be read: ${messageOf(error)}`);
  });
  const { text, guessed } = decode(bytes);
  // A few lines are too little to tell a code page from, and a wrong guess would change a name or a password.
  if (guessed) throw new KbError("config", `${name} is in a legacy encoding. Save it as UTF-8.`);
  return text.replace(/\r\n?/g, "\n");
}

export async function readEnvFile(folder: string): Promise<Record<string, string>> {
  return parseEnv(await readSettingsFile(folder, ENV_FILE));
}

export async function readConfigFile(folder: string): Promise<Record<string, unknown>> {
  const settings = yamlValue(await readSettingsFile(folder, CONFIG_FILE), CONFIG_FILE, "config");
  if (typeof settings !== "object" || Array.isArray(settings)) {
    throw new KbError(
      "config",
      `${CONFIG_FILE} must hold groups of settings, such as "bot:" above "  name: Footnote".`,
    );
  }
  return { ...settings };
}
