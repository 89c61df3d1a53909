import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { type Environment, parseConfig } from "../../../src/config/load.ts";
import type { LanguageModel } from "../../../src/models/language/language-model.ts";
import { createLanguageModel } from "../../../src/models/language/providers.ts";
import { API_KEY, FAKE_PROVIDERS, modelServer, reply, USAGE } from "../../fakes/model-server.ts";

const server = await modelServer();
beforeEach(() => {
  server.reset();
  vi.unstubAllEnvs();
});
afterAll(server.close);

const schema = z.object({
  claims: z
    .array(z.object({ text: z.string().min(1), source: z.int().positive(), note: z.string().nullable() }))
    .max(9),
  next: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("done") }),
    z.object({ kind: z.literal("ask"), question: z.string() }),
  ]),
});
const VALUE = { claims: [{ text: "Leave is {25} days.", source: 1, note: null }], next: { kind: "done" } };

function generate(env: Environment, llm = {}) {
  const model = createLanguageModel(parseConfig({ llm }, env, "/")) as LanguageModel;
  return model.generate({ name: "draft", system: "Cite.", prompt: "How much leave?", schema, maxTokens: 500 });
}

describe.each(FAKE_PROVIDERS)("%s", (provider) => {
  const env = server.env(provider);

  test("sends a request that the provider accepts, and gives the value and the tokens used", async () => {
    server.on("draft", VALUE);
    const result = await generate(env).finally(() => expect(server.faults).toEqual([]));
    expect(result).toEqual({ value: VALUE, usage: USAGE });
    expect(server.requests).toMatchObject([
      { system: expect.stringMatching(/^Cite\./), prompt: "How much leave?", authorization: `Bearer ${API_KEY}` },
    ]);
  });

  test.each([
    ["in a fence", `Here it is:\n\`\`\`json\n${JSON.stringify(VALUE)}\n\`\`\``],
    ["after thinking aloud", `<think>Perhaps {"claims": 1}?</think>${JSON.stringify(VALUE)}`],
    ["after thinking that the server's template opened", `Perhaps {"claims": 1}?</think>${JSON.stringify(VALUE)}`],
  ])("finds a value %s", async (_name, text) => {
    server.on("draft", reply.text(text));
    expect((await generate(env)).value).toEqual(VALUE);
  });

  test("removes characters that Postgres can't store", async () => {
    server.on("draft", { ...VALUE, next: { kind: "ask", question: "Wh\u0000ich?" } });
    expect((await generate(env)).value.next).toEqual({ kind: "ask", question: "Which?" });
  });

  test.each([
    ["truncated", reply.truncated()],
    ["refused", reply.refusal()],
    ["malformed", reply.text("Twenty-five days.")],
    ["malformed", { ...VALUE, claims: [{ text: "Out of bounds.", source: 0, note: null }] }],
  ])("reports a %s reply, and what it cost", async (fault, script) => {
    server.on("draft", script);
    await expect(generate(env)).rejects.toMatchObject({ code: "model", fault, usage: USAGE });
  });

  test("reports a 200 that is not the API's", async () => {
    server.on("draft", reply.body({ error: { message: "Provider returned error" } }));
    await expect(generate(env)).rejects.toMatchObject({ fault: "malformed" });
  });

  test("rides out a rate limit and an overload", async () => {
    server.next("draft", reply.status(429), reply.status(529), VALUE);
    expect((await generate(env)).value).toEqual(VALUE);
  });

  test.each([
    [402, "rejected", 1],
    [403, "rejected", 1],
    [429, "unavailable", 3],
    [500, "unavailable", 3],
  ])("reports a lasting HTTP %i as %s, after %i tries", async (status, fault, tries) => {
    server.on("draft", reply.status(status));
    await expect(generate(env)).rejects.toMatchObject({ fault, message: expect.stringContaining(`HTTP ${status}`) });
    expect(server.requests).toHaveLength(tries);
  });

  test("points to the model's name when there is no such model", async () => {
    await expect(generate({ ...env, KB_LLM_MODEL: "gpt-4o" })).rejects.toThrow(/gpt-4o was not found.*model's name/);
  });

  test("gives up on a provider that never replies", async () => {
    server.on("draft", reply.hang());
    await expect(generate(env, { timeoutSeconds: 0.1 })).rejects.toThrow("did not reply in 0.1 s");
  });
});

test("a refused key is never repeated, though the provider repeats it", async () => {
  const error = await generate({ ...server.env(), OPENAI_API_KEY: "sk-wrong" }).catch((error) => error);
  expect(error.message).toContain("refused the API key");
  expect(error.message).not.toContain("sk-wrong");
});

test("a compatible server that takes no schema is asked again without one", async () => {
  server.on("draft", ({ body }) => (body.response_format ? reply.status(400) : VALUE));
  expect((await generate(server.env("compatible"))).value).toEqual(VALUE);
  expect(server.requests[1]?.system).toContain('"required":["claims","next"]');
});

test("a compatible server is not sent OpenAI's key", async () => {
  vi.stubEnv("OPENAI_API_KEY", "sk-for-openai");
  server.on("draft", VALUE);
  await generate({ ...server.env("compatible"), KB_LLM_API_KEY: undefined, OPENAI_API_KEY: "sk-for-openai" });
  expect(server.requests[0]?.authorization).toBe("Bearer none");
});

test("another tool's Anthropic token is left alone", async () => {
  vi.stubEnv("ANTHROPIC_AUTH_TOKEN", "for-another-tool");
  server.on("draft", VALUE);
  await generate(server.env("anthropic"));
  expect(server.requests[0]?.authorization).toBe(`Bearer ${API_KEY}`);
});
