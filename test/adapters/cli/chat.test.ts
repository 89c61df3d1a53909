import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { typedPaths } from "../../../adapters/cli/chat/paths.ts";
import { withModel } from "../../../adapters/cli/chat/switch-model.ts";
import type { App } from "../../../src/app.ts";
import { parseConfig } from "../../../src/config/load.ts";
import { folderWith, freshDataDir } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";

const cwd = folderWith({
  "My Files/leave.md":
    "# Leave\n\n## Parental leave\n\nParental leave lasts 16 weeks. Parental leave is approved by the people team.",
  "My Files/travel.md": "# Travel\n\nA trip is approved by the finance director.",
});
const env = { KB_DATA_DIR: freshDataDir() };

test("a piped conversation adds files, follows up, shows its sources, and survives a slip", async () => {
  const input = [
    "/ingest My Files",
    "How long does parental leave last?",
    "",
    "/suorces",
    "Who is it approved by?",
    "/sources",
    "/model",
    "/quit",
    "Never asked?",
  ];
  const { status, lines } = await kb(["chat", "--json"], { cwd, env, input: input.join("\r\n") });
  expect(lines).toMatchObject([
    { document: "leave.md", status: "added" },
    { document: "travel.md", status: "added" },
    { status: "quoted", text: expect.stringContaining("16 weeks") },
    { input: "/suorces", error: { code: "usage" } },
    { status: "quoted", text: expect.stringContaining("people team") },
    { citations: [{ document: "leave.md" }] },
    { model: null },
  ]);
  expect(status).toBe(1);

  const forPerson = await kb(["chat"], { cwd, env, input: "/help\nHow long does parental leave last?" });
  expect(forPerson.stderr).toMatch(/\/sources[\s\S]+\/ingest[\s\S]+\/model[\s\S]+\/quit/);
  expect(forPerson.stdout).toContain("[1] leave.md, Parental leave");
  expect(forPerson.status).toBe(0);
});

test("/model changes the model, and sends no key to another provider's address", () => {
  const variables = { KB_LLM_PROVIDER: "compatible", KB_LLM_BASE_URL: "http://127.0.0.1:9/v1", KB_LLM_MODEL: "llama4" };
  const app = { config: parseConfig({}, { ...variables, OPENAI_API_KEY: "sk" }, "/"), models: {} } as App;
  expect(withModel(app, "qwen4").config.llm).toMatchObject({ model: "qwen4", baseUrl: variables.KB_LLM_BASE_URL });
  expect(withModel(app, "OpenAI").config.llm).toMatchObject({ provider: "openai", baseUrl: undefined });
  expect(withModel(app, "openai gpt-6-luna").models.llm?.id).toBe("openai/gpt-6-luna");
  expect(withModel(app, "none").models.llm).toBeUndefined();
  expect(() => withModel(app, "anthropic")).toThrow("ANTHROPIC_API_KEY");
});

test.skipIf(process.platform === "win32")("paths are read as a terminal pastes them", () => {
  expect(typedPaths(`'a b.pdf' "it's.md" c\\ \\(1\\).txt ~/d`)).toEqual([
    "a b.pdf",
    "it's.md",
    "c (1).txt",
    join(homedir(), "d"),
  ]);
});
