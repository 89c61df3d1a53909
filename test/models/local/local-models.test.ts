import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { localModels } from "../../../src/models/local/local-models.ts";
import { readSafetensors } from "../../../src/models/local/safetensors.ts";
import { createNotices } from "../../../src/runtime/notices.ts";
import { folderWith } from "../../support/folders.ts";
import { hubServer } from "./hub.ts";
import { dot, reference, TINY_BERT } from "./tiny-bert.ts";

const QUESTION = "where do we keep the spare bulbs ?";
const TEXTS = ["the spare bulbs in cupboard .", "the ladder is in the garage ."];

function open(url: string, cacheDir = folderWith(), threads = 1) {
  return { cacheDir, ...localModels({ url, cacheDir, notices: createNotices(() => {}) }, threads) };
}

async function hubWith(files: Record<string, string | Uint8Array>) {
  const hub = await hubServer(files);
  const models = open(hub.url);
  onTestFinished(() => {
    models.close();
    hub.close();
  });
  return { hub, models };
}

describe("a BERT given as a folder of weights", () => {
  const models = open("http://127.0.0.1:9");
  const folder = folderWith(TINY_BERT);
  afterAll(models.close);

  test("scores a pair as its arithmetic does in floating point", async () => {
    const logits = await models.reranker(folder).score(QUESTION, TEXTS);
    const expected = TEXTS.map((text) => reference(QUESTION, text).logit);
    for (const [i, logit] of logits.entries()) expect(Math.abs(logit - expected[i])).toBeLessThan(0.02);
  });

  test("embeds by the mean of its tokens, or by the first if its pooling file says so", async () => {
    const byFirst = folderWith({ ...TINY_BERT, "1_Pooling/config.json": '{"pooling_mode_cls_token": true}' });
    const [[mean], [first]] = await Promise.all(
      [folder, byFirst].map((each) => models.embedder(each).embed([QUESTION], "question")),
    );
    expect(dot(mean, reference(QUESTION).mean)).toBeGreaterThan(0.999);
    expect(dot(first, reference(QUESTION).first)).toBeGreaterThan(0.999);
    expect(dot(mean, first)).toBeLessThan(0.99);
  });

  test("cuts a text that is longer than the model can read", async () => {
    const [logit] = await models.reranker(folder).score("where ".repeat(2_000), ["ladder ".repeat(50_000)]);
    expect(Number.isFinite(logit)).toBe(true);
  });

  test("lets a question go ahead of the passages that wait", async () => {
    const embedder = models.embedder(folder);
    const order: string[] = [];
    const work = (name: string, texts: string[], priority: "question" | "background") =>
      embedder.embed(texts, priority).then(() => order.push(name));
    await Promise.all([
      work("passages", Array(400).fill("ladder ".repeat(100)), "background"),
      work("question", [QUESTION], "question"),
    ]);
    expect(order).toEqual(["question", "passages"]);
  });

  test("gives the same results, in the same order, when several processes share the texts", async () => {
    const texts = [...TEXTS, "ladder", "", `${TEXTS[0]} ${TEXTS[1]}`];
    const shared = open("http://127.0.0.1:9", models.cacheDir, 2);
    onTestFinished(shared.close);
    const oneByOne = await Promise.all(texts.map((text) => models.reranker(folder).score(QUESTION, [text])));
    expect(await shared.reranker(folder).score(QUESTION, texts)).toEqual(oneByOne.flat());
  });

  test("is built again when its kept graph is damaged", async () => {
    const expected = await models.reranker(folder).score(QUESTION, TEXTS);
    const graphs = join(models.cacheDir, "graphs");
    for (const file of readdirSync(graphs)) writeFileSync(join(graphs, file), "damaged");
    const restarted = open("http://127.0.0.1:9", models.cacheDir);
    onTestFinished(restarted.close);
    expect(await restarted.reranker(folder).score(QUESTION, TEXTS)).toEqual(expected);
  });

  test.each([
    [{ "config.json": "{}" }, /must hold .*model\.safetensors/],
    [{ ...TINY_BERT, "config.json": '{"model_type": "llama"}' }, /not a BERT model/],
    [{ ...TINY_BERT, "model.safetensors": TINY_BERT["model.safetensors"].subarray(0, 20_000) }, /cut short/],
  ])("says what is wrong with a folder that holds no usable model (%#)", async (files, message) => {
    await expect(models.reranker(folderWith(files)).score(QUESTION, TEXTS)).rejects.toThrow(message);
  });
});

describe("downloads", () => {
  test("a model is fetched once, and then found in the cache", async () => {
    const { hub, models } = await hubWith(TINY_BERT);
    const logits = await models.reranker("team/model").score(QUESTION, TEXTS);
    hub.down = true;
    expect(await models.reranker("team/model").score(QUESTION, TEXTS)).toEqual(logits);
  });

  test("a default model whose checksum differs is refused, and not kept", async () => {
    const { models } = await hubWith(TINY_BERT);
    await expect(models.reranker(undefined).score(QUESTION, TEXTS)).rejects.toThrow(/not the file that was expected/);
    expect(readdirSync(models.cacheDir)).toEqual([]);
  });

  test("a name that the hub lacks is reported with the files that were looked for", async () => {
    const { models } = await hubWith({});
    await expect(models.embedder("team/typo").embed(TEXTS, "question")).rejects.toThrow(/has no model team\/typo with/);
  });

  test("after a failure, questions don't each wait for the hub again", async () => {
    const { hub, models } = await hubWith(TINY_BERT);
    hub.down = true;
    const embedder = models.embedder(undefined);
    for (const text of TEXTS) await expect(embedder.embed([text], "question")).rejects.toThrow(/can't be downloaded/);
    expect(hub.requests).toHaveLength(1);
  });
});

test.each([
  ["F16", [0x3c00, 0xc100, 0x0001], [1, -2.5, 2 ** -24]],
  ["BF16", [0x3f80, 0xc020, 0], [1, -2.5, 0]],
])("%s weights are widened", (dtype, bits, values) => {
  const header = Buffer.from(JSON.stringify({ w: { dtype, shape: [3], data_offsets: [0, 6] } }));
  const parts = [BigUint64Array.of(BigInt(header.length)), Uint16Array.from(bits)].map(({ buffer }) =>
    Buffer.from(buffer),
  );
  expect([...(readSafetensors(Buffer.concat([parts[0], header, parts[1]]))("w")?.values ?? [])]).toEqual(values);
});
