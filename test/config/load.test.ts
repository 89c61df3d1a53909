import { join } from "node:path";
import { expect, test } from "vitest";
import { type Environment, loadConfig } from "../../src/config/load.ts";
import { folderWith } from "../support/folders.ts";

const load = (yaml: string | Uint8Array = "", dotenv: string | Uint8Array = "", env: Environment = {}) =>
  loadConfig(folderWith({ "kb.config.yaml": yaml, ".env": dotenv }), env);

test("with no settings it needs no key and no server, and listens on loopback only", async () => {
  const folder = folderWith();
  expect(await loadConfig(folder, {})).toMatchObject({
    llm: { provider: "none" },
    store: { dataDir: join(folder, ".footnote") },
    http: { host: "127.0.0.1" },
  });
});

test("the environment wins over .env, which wins over the YAML file", async () => {
  const config = await load("http: {host: yaml, port: 1}\nlog: {level: warn}", "HOST=dotenv\nPORT=2", { PORT: "3" });
  expect(config).toMatchObject({ http: { host: "dotenv", port: 3 }, log: { level: "warn" } });
});

test.each([
  ["ANTHROPIC_API_KEY=k", "anthropic"],
  ["GEMINI_API_KEY=k\nOPENAI_API_KEY=", "gemini"],
  ["KB_LLM_BASE_URL=http://localhost:11434/v1\nKB_LLM_MODEL=m", "compatible"],
  ["OPENAI_API_KEY=k\nKB_LLM_PROVIDER=None", "none"],
])("%j chooses the provider %s", async (dotenv, provider) => {
  expect((await load("", dotenv)).llm.provider).toBe(provider);
});

test("files as Windows saves them read like clean ones", async () => {
  const config = await load("\ufeffbot:\r\n  name: Zoë\r\n", Buffer.from("\ufeffPORT=8080\r\n", "utf16le"));
  expect(config).toMatchObject({ bot: { name: "Zoë" }, http: { port: 8080 } });
});

test("a Discord id keeps every digit, and a list may be written either way", async () => {
  const config = await load("discord:\n  guildIds: [1234567890123456789]\nbot:\n", "KB_ADMINS=U1, U2");
  expect(config).toMatchObject({ discord: { guildIds: ["1234567890123456789"] }, access: { admins: ["U1", "U2"] } });
});

test.each([
  ["bot:\n  nmae: Ada", "", "bot.nmae"],
  ["limits:\n  dailyCost: 5", "OPENAI_API_KEY=k", "llm.inputPrice"],
  ["bot: Ada", "", "bot in kb.config.yaml must be a group"],
  ["- bot", "", "groups of settings"],
  ["bot: [", "", "not valid YAML"],
  ["files:\n  maxMegabytes: -1", "", "files.maxMegabytes"],
  ["llm:\n  timeoutSeconds: 600", "", "llm.timeoutSeconds in kb.config.yaml must be at most 300"],
  ["secrets:\n  openai: hunter2", "", "Put them in .env"],
  ["", "PORT=70000", "PORT must be a port"],
  ["", "DATABASE_URL=mysql://kb:hunter2@host/kb", "DATABASE_URL"],
  ["", "SLACK_BOT_TOKEN=xoxp-hunter2", "SLACK_BOT_TOKEN must be the token that starts with xoxb-"],
  ["", "SLACK_BOT_TOKEN=xoxb-hunter2", "SLACK_APP_TOKEN"],
  ["", "DISCORD_TOKEN=hunter2", "DISCORD_GUILD_IDS"],
  ["", "KB_LLM_PROVIDER=openai", "OPENAI_API_KEY"],
])("%j with %j is refused by name, and no secret is shown", async (yaml, dotenv, named) => {
  const error = await load(yaml, dotenv).catch((error) => error);
  expect(error).toMatchObject({ code: "config", message: expect.stringContaining(named) });
  expect(error.message).not.toContain("hunter2");
});
