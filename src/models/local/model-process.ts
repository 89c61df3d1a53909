// A run blocks its thread, and ending a worker thread during one aborts the whole process. So the models get their own.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Tensor } from "onnxruntime-node";
import { serveParent } from "../../runtime/child.ts";
import { type Lazy, lazy } from "../../runtime/lazy.ts";
import { normalize, type Priority } from "../embedders/embedder.ts";
import type { BertOutput } from "./bert.ts";
import { POOLING } from "./model-files.ts";
import { openSession, type Session } from "./session.ts";
import { inTurn } from "./turns.ts";

export interface ModelProcess {
  embed(folder: string, texts: string[], priority: Priority): Promise<Float32Array[]>;
  embedTokens(folder: string, texts: string[]): Promise<Float32Array[][]>;
  score(folder: string, question: string, texts: string[]): Promise<number[]>;
  knownWords(folder: string, words: string[]): Promise<string[]>;
}

// The length that the default embedder was trained on.
const EMBEDDED_TOKENS = 256;
// Room for a question and a whole passage of prose. Only tables of figures are cut.
const SCORED_TOKENS = 320;
// As many places as a BERT has.
const MOST_TOKENS = 512;

const [threads, graphsDir = ""] = process.argv.slice(2);
const sessions = new Map<string, Lazy<Session>>();

function sessionOf(folder: string, output: BertOutput): Promise<Session> {
  const key = `${output} ${folder}`;
  const session = sessions.get(key) ?? lazy(() => openSession(folder, output, { threads: Number(threads), graphsDir }));
  sessions.set(key, session);
  return session.get();
}

/** Batches gain nothing on a CPU. One text a run needs no padding, and lets a question go ahead. */
function eachInTurn<Result>(
  texts: string[],
  priority: Priority,
  run: (text: string) => Promise<Result>,
): Promise<Result[]> {
  return Promise.all(texts.map((text) => inTurn(priority, () => run(text))));
}

function poolsByFirstToken(folder: string): Promise<boolean> {
  return readFile(join(folder, POOLING), "utf8").then(
    (text) => JSON.parse(text).pooling_mode_cls_token === true,
    () => false,
  );
}

function pool({ data, dims }: Tensor, firstTokenOnly: boolean): Float32Array {
  const states = data as Float32Array;
  const width = dims.at(-1) ?? states.length;
  const sum = states.slice(0, width);
  for (let start = width; start < states.length && !firstTokenOnly; start += width) {
    for (let i = 0; i < width; i++) sum[i] = (sum[i] as number) + (states[start + i] as number);
  }
  return normalize(sum);
}

function tokenVectors({ data, dims }: Tensor): Float32Array[] {
  const [, length = 0, width = 0] = dims;
  return Array.from({ length }, (_, i) => normalize((data as Float32Array).slice(i * width, (i + 1) * width)));
}

/** A model with two labels gives its verdict as their difference. */
function logitOf({ data }: Tensor): number {
  const [first = 0, second] = data as Float32Array;
  return second === undefined ? first : second - first;
}

serveParent({
  async embed(folder, texts, priority) {
    const [session, firstTokenOnly] = await Promise.all([sessionOf(folder, "states"), poolsByFirstToken(folder)]);
    return eachInTurn(texts, priority, async (text) =>
      pool(await session.run(text, undefined, EMBEDDED_TOKENS), firstTokenOnly),
    );
  },
  async embedTokens(folder, texts) {
    const session = await sessionOf(folder, "states");
    return eachInTurn(texts, "background", async (text) =>
      tokenVectors(await session.run(text, undefined, MOST_TOKENS)),
    );
  },
  async score(folder, question, texts) {
    const session = await sessionOf(folder, "logits");
    return eachInTurn(texts, "question", async (text) => logitOf(await session.run(question, text, SCORED_TOKENS)));
  },
  async knownWords(folder, words) {
    const session = await sessionOf(folder, "logits");
    return words.filter((word) => session.knows(word));
  },
} satisfies ModelProcess);
