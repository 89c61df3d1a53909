import { afterAll, expect, test } from "vitest";
import { embeddingSimilarity, tokenMatch } from "../../../src/evals/metrics/semantic.ts";
import { localModels } from "../../../src/models/local/local-models.ts";
import { createNotices } from "../../../src/runtime/notices.ts";
import { dot, reference, TINY_BERT } from "../../models/local/tiny-bert.ts";
import { folderWith } from "../../support/folders.ts";

const ANSWER = "the spare bulbs";
const REFERENCE = "we keep the bulbs in the garage cupboard .";

const models = localModels({ url: "", cacheDir: folderWith(), notices: createNotices(() => {}) }, 1);
const embedder = models.embedder(folderWith(TINY_BERT));
afterAll(models.close);

test("embedding similarity is the cosine of the two texts", async () => {
  const expected = dot(reference(ANSWER).mean, reference(REFERENCE).mean);
  expect(await embeddingSimilarity(ANSWER, REFERENCE, embedder)).toBeCloseTo(expected, 2);
});

test("each token is matched with its nearest in the other text", async () => {
  const [given, expected] = [ANSWER, REFERENCE].map((text) => reference(text).tokens);
  const match = (tokens: number[][], others: number[][]) =>
    tokens.slice(1, -1).reduce((sum, token) => sum + Math.max(...others.map((other) => dot(token, other))), 0) /
    (tokens.length - 2);
  const [precision, recall] = [match(given, expected), match(expected, given)];
  expect(Math.abs(precision - recall)).toBeGreaterThan(0.02);
  expect(await tokenMatch(ANSWER, REFERENCE, embedder)).toEqual({
    precision: expect.closeTo(precision, 2),
    recall: expect.closeTo(recall, 2),
    f1: expect.closeTo(2 / (1 / precision + 1 / recall), 2),
  });
});

test("a text that is longer than the model can read matches itself", async () => {
  const long = "the ladder is in the garage . ".repeat(200);
  expect((await tokenMatch(long, long, embedder))?.f1).toBeCloseTo(1, 5);
});

test("neither passes 1, though a vector is a little too long", async () => {
  const vector = Float32Array.of(0.6, 0.8);
  const tokens = [vector, vector, vector];
  const rounding = { id: "any", embed: async () => [vector, vector], embedTokens: async () => [tokens, tokens] };
  expect(await embeddingSimilarity(ANSWER, ANSWER, rounding)).toBe(1);
  expect((await tokenMatch(ANSWER, ANSWER, rounding))?.f1).toBe(1);
});

test("neither is computed without a model or a text, nor the token match on a hosted model", async () => {
  const scores = await Promise.all([
    ...[embeddingSimilarity, tokenMatch].flatMap((score) => [
      score(ANSWER, REFERENCE, undefined),
      score(ANSWER, " ", embedder),
    ]),
    tokenMatch(ANSWER, REFERENCE, { id: "openai/any", embed: embedder.embed }),
  ]);
  expect(scores).toEqual(Array(5).fill(undefined));
});
