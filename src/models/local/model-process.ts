// A run blocks its thread, and ending a worker thread during one aborts the whole process. So the models get their own.
//
// onnxruntime-node stays at 1.17.0. From 1.17.3 its install script fetches CUDA on Linux x64, and the install fails
// wherever that download can't be reached.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Tokenizer } from "@huggingface/tokenizers";
import { Mutex } from "async-mutex";
import ort, { type InferenceSession, type Tensor } from "onnxruntime-node";
import { serveParent } from "../../runtime/child.ts";
import { normalize, type Priority } from "../embedders/embedder.ts";

export interface ModelProcess {
  embed(folder: string, texts: string[], priority: Priority): Promise<Float32Array[]>;
}

interface Model {
  tokenizer: Tokenizer;
  session: InferenceSession;
}

// The length that the default embedder was trained on.
const MAX_TOKENS = 256;
const threads = Number(process.argv[2]);
const models = new Map<string, Promise<Model>>();
const processor = new Mutex();

async function load(folder: string): Promise<Model> {
  const json = async (file: string): Promise<object> => JSON.parse(await readFile(join(folder, file), "utf8"));
  return {
    tokenizer: new Tokenizer(await json("tokenizer.json"), await json("tokenizer_config.json")),
    session: await ort.InferenceSession.create(join(folder, "onnx/model_quantized.onnx"), {
      intraOpNumThreads: threads,
    }),
  };
}

async function embedOne({ tokenizer, session }: Model, text: string): Promise<Float32Array> {
  const all = tokenizer.encode(text).ids;
  const ids = all.length > MAX_TOKENS ? [...all.slice(0, MAX_TOKENS - 1), ...all.slice(-1)] : all;
  const tensor = (values: number[]): Tensor =>
    new ort.Tensor("int64", BigInt64Array.from(values, BigInt), [1, ids.length]);
  const output = await session.run({
    input_ids: tensor(ids),
    attention_mask: tensor(ids.map(() => 1)),
    token_type_ids: tensor(ids.map(() => 0)),
  });
  const states = output.last_hidden_state?.data as Float32Array;
  const sum = new Float32Array(states.length / ids.length);
  states.forEach((value, i) => {
    sum[i % sum.length] = (sum[i % sum.length] ?? 0) + value;
  });
  return normalize(sum);
}

serveParent({
  async embed(folder, texts, priority) {
    const loading = models.get(folder) ?? load(folder);
    models.set(folder, loading);
    const model = await loading;
    // Batches gain nothing on a CPU. One text a run needs no padding, and lets a question go ahead.
    const run = async (text: string): Promise<Float32Array> => {
      await nextTurn();
      return embedOne(model, text);
    };
    return Promise.all(texts.map((text) => processor.runExclusive(() => run(text), priority === "question" ? 1 : 0)));
  },
} satisfies ModelProcess);
