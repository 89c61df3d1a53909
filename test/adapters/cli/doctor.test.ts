import { afterAll, expect, test } from "vitest";
import type { Environment } from "../../../src/config/load.ts";
import { modelServer } from "../../fakes/model-server.ts";
import { supabaseStorage } from "../../fakes/supabase-storage.ts";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";
import { freshStore, QUEUE_FORMS } from "../../support/servers.ts";

const [model, storage] = await Promise.all([modelServer(), supabaseStorage()]);
model.on("doctor", { ok: true });
afterAll(() => Promise.all([model.close(), storage.close()]));

async function doctor(env: Environment) {
  const { status, lines, stdout } = await kb(["doctor", "--json"], { env });
  return { status, stdout, ...Object.fromEntries(lines.map((line) => [line.name, line])) };
}

test.each(QUEUE_FORMS)("a sound set-up passes, %s", async (form) => {
  expect(await doctor({ ...(await freshStore(form)), ...model.env(), KB_EMBEDDINGS: "openai" })).toMatchObject({
    status: 0,
    Database: { state: "warning", detail: expect.stringContaining("0 documents") },
    "Original files": { state: "ok" },
    "Job queue": { state: "ok", detail: expect.stringContaining(form.endsWith("redis") ? "Redis" : "database") },
    "Language model": { state: "ok" },
    Embeddings: { state: "ok" },
    "Chat platforms": { state: "warning" },
  });
});

test("every fault is reported with its way out, and no key is shown", async () => {
  const report = await doctor({
    ...(await freshStore("embedded")),
    ...storage.env,
    ...model.env("anthropic"),
    SUPABASE_SECRET_KEY: "wrong-key",
    ANTHROPIC_API_KEY: "wrong-key",
    REDIS_URL: storage.env.SUPABASE_URL.replace("http://", "redis://:wrong-key@"),
    KB_RERANKER: "local",
    KB_RERANKER_MODEL: folderWith(),
  });
  expect(report).toMatchObject({
    status: 1,
    "Original files": { state: "failed", detail: expect.stringContaining("SUPABASE_SECRET_KEY") },
    "Job queue": { state: "failed", detail: expect.stringContaining("REDIS_URL") },
    "Language model": {
      state: "failed",
      detail: expect.stringContaining("API key"),
      fix: expect.stringContaining("kb init"),
    },
    Reranker: { state: "failed", fix: expect.stringContaining("KB_RERANKER_MODEL") },
  });
  expect(report.stdout).not.toContain("wrong-key");
});

test("the models are checked although the database can't be opened", async () => {
  expect(await doctor({ KB_DATA_DIR: import.meta.filename, ...model.env() })).toMatchObject({
    status: 1,
    Database: { state: "failed", detail: expect.stringContaining("KB_DATA_DIR") },
    "Language model": { state: "ok" },
  });
});
