import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { parseConfig } from "../../src/config/load.ts";
import { countUnembedded, embedDuring, embedPending } from "../../src/ingest/embed.ts";
import { createModels } from "../../src/models/models.ts";
import { createNotices } from "../../src/runtime/notices.ts";
import { search } from "../../src/search/search.ts";
import { sql } from "../../src/store/database.ts";
import { modelServer, reply } from "../fakes/model-server.ts";
import { hubServer } from "../models/local/hub.ts";
import { TINY_BERT } from "../models/local/tiny-bert.ts";
import { QUIET_ENV, testApp } from "../support/app.ts";
import { folderWith } from "../support/folders.ts";

const [app, server] = await Promise.all([testApp(), modelServer()]);
afterAll(() => Promise.all([app.close(), server.close()]));
beforeEach(async () => {
  server.reset();
  await app.db.query(sql`delete from footnote.documents`);
  await app.add("store.md", "# Bulbs\n\nSpare bulbs are in the cupboard.\n\n# Ladder\n\nThe ladder is in the garage.");
});

/** The product as it would start on the same database with other settings. */
function restart(env: Record<string, string | undefined>) {
  const said: string[] = [];
  const notices = createNotices((message) => said.push(message));
  const models = createModels(parseConfig({}, { ...QUIET_ENV, ...env }, "/"), notices);
  onTestFinished(models.close);
  const deps = { db: app.db, models, notices };
  return { ...deps, said, find: (text: string) => search({ text, audience: OPERATOR, limit: 5 }, deps) };
}

const hosted = (provider: "openai" | "compatible", model = "first") =>
  restart({ ...server.env(provider), KB_EMBEDDINGS: provider, KB_EMBEDDINGS_MODEL: model });
const embedded = () => server.requestsFor("embeddings").flatMap(({ body }) => body.input);
const storedModels = async () =>
  (await app.db.query<{ model: string }>(sql`select model from footnote.vectors`)).map(({ model }) => model);

test("with the hub out of reach, search is by keyword and says so once; vectors follow when the model appears", async () => {
  const hub = await hubServer(TINY_BERT);
  onTestFinished(hub.close);
  const env = {
    HF_ENDPOINT: hub.url,
    KB_CACHE_DIR: folderWith(),
    KB_EMBEDDINGS: "local",
    KB_EMBEDDINGS_MODEL: "team/bert",
    KB_RERANKER: "local",
  };
  hub.down = true;
  const offline = restart(env);
  await embedPending(offline);
  expect((await offline.find("Where is the ladder?"))[0]?.text).toContain("garage");
  expect((await offline.find("Where are the bulbs?"))[0]?.text).toContain("cupboard");
  expect(offline.said).toEqual([
    expect.stringMatching(/can't be downloaded.*by keyword/),
    expect.stringMatching(/ms-marco.*less well/),
  ]);
  expect(await countUnembedded(app.db, "local/team/bert")).toBe(2);

  hub.down = false;
  const online = restart({ ...env, KB_RERANKER: "none" });
  await embedPending(online);
  expect(await countUnembedded(app.db, "local/team/bert")).toBe(0);
  expect(await online.find("xyzzy")).toHaveLength(2);
});

test.each(["openai", "compatible"] as const)(
  "%s embeddings are made of each passage behind its document and heading",
  async (provider) => {
    const deps = hosted(provider);
    await embedPending(deps);
    expect(embedded()).toEqual([
      "store > Bulbs\nSpare bulbs are in the cupboard.",
      "store > Ladder\nThe ladder is in the garage.",
    ]);
    expect((await deps.find("the ladder in the garage"))[0]?.similarity).toBeGreaterThan(0.8);
    expect(server.faults).toEqual([]);
  },
);

test("another model embeds everything again, and never meets the first one's vectors", async () => {
  await embedPending(hosted("compatible"));
  const changed = hosted("compatible", "second");
  expect(await changed.find("xyzzy")).toEqual([]);
  await embedPending(changed);
  expect(await changed.find("xyzzy")).toHaveLength(2);
  expect(await storedModels()).toEqual(["compatible/second", "compatible/second"]);
});

test("a provider that fails leaves the passages for later", async () => {
  const deps = hosted("compatible");
  server.on("embeddings", reply.status(401));
  await embedPending(deps);
  expect([deps.said.length, await storedModels()]).toEqual([1, []]);
  server.reset();
  await embedPending(deps);
  expect(await storedModels()).toHaveLength(2);
});

test("a new version has only its changed passages embedded", async () => {
  const deps = hosted("compatible");
  await embedPending(deps);
  server.reset();
  await app.add("store.md", "# Bulbs\n\nSpare bulbs are in the cupboard.\n\n# Ladder\n\nThe ladder is in the attic.");
  await embedPending(deps);
  expect(embedded()).toEqual(["store > Ladder\nThe ladder is in the attic."]);
});

test("each passage of a long document is embedded once", async () => {
  await app.add("long.md", Array.from({ length: 200 }, (_, i) => `# Part ${i}\n\nText ${i}.`).join("\n\n"));
  await embedPending(hosted("compatible"));
  expect([embedded().length, new Set(embedded()).size, (await storedModels()).length]).toEqual([202, 202, 202]);
});

test("passages are embedded while more are still being added, and a failure to add ends that", async () => {
  const adding = embedDuring(async () => {
    await expect.poll(storedModels).toHaveLength(2);
    await app.add("shed.md", "The rake is in the shed.");
    await expect.poll(storedModels).toHaveLength(3);
    throw new Error("The folder has gone.");
  }, hosted("compatible"));
  await expect(adding).rejects.toThrow("The folder has gone.");
  expect(embedded()).toHaveLength(3);
});

test("postings from an earlier release are made again from the stored passages, which keep their vectors", async () => {
  await embedPending(hosted("compatible"));
  await app.db.query(sql`update footnote.postings set term = 'old ' || term`);
  await app.db.query(sql`update footnote.documents set analyser = 0`);
  const upgraded = restart({});
  expect(await upgraded.find("ladder")).toEqual([]);
  expect(upgraded.said).toEqual([expect.stringContaining("earlier release")]);

  server.reset();
  await embedPending(hosted("compatible"));
  expect(await upgraded.find("ladder")).toHaveLength(1);
  expect([embedded(), (await storedModels()).length]).toEqual([[], 2]);
});
