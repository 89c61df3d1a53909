import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withVariable } from "../../../adapters/cli/init/env-file.ts";
import { loadConfig } from "../../../src/config/load.ts";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";

async function init(files: Record<string, string>, answers: string[], env = {}) {
  const cwd = folderWith(files);
  const result = await kb(["init"], { cwd, env, input: answers.join("\n") });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  return { ...result, cwd, read, config: () => loadConfig(cwd, {}) };
}

test("writes a configuration that loads, with the secrets only in a private .env", async () => {
  const { status, stdout, stderr, cwd, read, config } = await init({}, [
    ...["Ada: #1", "HR policies", "anthropic", "sk-ant-secret", ""],
    ...["y", "xoxb-secret", "xapp-secret"],
    ...["y", "discord.secret", "1234567890123456789"],
  ]);
  expect(status).toBe(0);
  expect(await config()).toMatchObject({
    bot: { name: "Ada: #1", domain: "HR policies" },
    llm: { provider: "anthropic", model: "claude-sonnet-5-5" },
    discord: { guildIds: ["1234567890123456789"] },
    secrets: { anthropic: "sk-ant-secret", slackBotToken: "xoxb-secret", discordToken: "discord.secret" },
  });
  expect(stdout + stderr + read("kb.config.yaml")).not.toContain("secret");
  if (process.platform !== "win32") expect(statSync(join(cwd, ".env")).mode & 0o777).toBe(0o600);
});

test("keeps comments and other settings, and changes each setting where it stands", async () => {
  const { read } = await init(
    {
      ".env": "# Keys\nexport OPENAI_API_KEY=old # rotated in May\nKB_LLM_MODEL=gpt-5.5\nOTHER_TOOL=1\n",
      "kb.config.yaml": "# Our bot\nbot:\n  name: Old # for now\naccess:\n  admins:\n    - 1234567890123456789\n",
    },
    ["New", "", "", "new", "gpt-6-luna"],
  );
  expect(read(".env")).toBe(
    "# Keys\nexport OPENAI_API_KEY=new # rotated in May\nKB_LLM_MODEL=gpt-6-luna\nOTHER_TOOL=1\n",
  );
  expect(read("kb.config.yaml")).toBe(
    "# Our bot\nbot:\n  name: New # for now\naccess:\n  admins:\n    - 1234567890123456789\nllm:\n  provider: openai\n",
  );
});

test.each(["# Nothing yet\n", "bot:\n  # Nothing yet\n"])("keeps the comment of %j", async (yaml) => {
  const { read, config } = await init({ "kb.config.yaml": yaml }, ["Ada"]);
  expect(read("kb.config.yaml")).toContain("# Nothing yet");
  expect((await config()).bot.name).toBe("Ada");
});

test("a new provider does not inherit the old one's address or model", async () => {
  const { config } = await init(
    { ".env": "KB_LLM_BASE_URL=http://127.0.0.1:11434/v1\n", "kb.config.yaml": "llm:\n  model: llama4\n" },
    ["", "", "openai", "sk-new"],
  );
  expect((await config()).llm).toEqual({ provider: "openai", model: "gpt-6.2-sol", timeoutSeconds: 60 });
});

test("mends a broken configuration, and keeps a copy of what it could not read", async () => {
  const files = { ".env": "KB_LLM_PROVIDER=opnai\n", "kb.config.yaml": "bot: [unclosed\n" };
  const { status, cwd, read, config } = await init(files, ["Ada", "", "none"]);
  expect(status).toBe(0);
  expect(await config()).toMatchObject({ bot: { name: "Ada" }, llm: { provider: "none" } });
  expect(read(readdirSync(cwd).find((name) => name.endsWith(".bak")) ?? "")).toBe(files["kb.config.yaml"]);
});

test("names a mistake that it did not ask about, and a variable that will win over its work", async () => {
  const files = { "kb.config.yaml": "http:\n  port: eighty\n" };
  const { status, stdout, stderr } = await init(files, ["", "", "none"], { KB_LLM_PROVIDER: "gemini" });
  expect(status).toBe(2);
  expect(stdout).toContain("KB_LLM_PROVIDER is set in the environment");
  expect(stderr).toContain("http.port");
});

test("a wrong token changes nothing, and is not repeated", async () => {
  const { status, stderr, cwd } = await init({}, ["Ada", "", "none", "y", "xapp-in-the-wrong-place"]);
  expect(status).toBe(2);
  expect(stderr).toContain("starts with xoxb-");
  expect(stderr).not.toContain("wrong-place");
  expect(existsSync(join(cwd, "kb.config.yaml"))).toBe(false);
});

test("any value is read back from .env as it was written, and no other changes", () => {
  const before = 'PEM="first\nKEY=inside\nlast"\nKEY=\nNEXT=1\nKEY = "old" # note\nLAST=2';
  fc.assert(
    fc.property(fc.string(), fc.constantFrom("KEY", "NEW"), (value, name) => {
      fc.pre(!value.includes("'") && !value.endsWith("\\"));
      expect(parse(withVariable(before, name, value))).toEqual({ ...parse(before), [name]: value });
    }),
    { seed: 1, numRuns: 500 },
  );
});
