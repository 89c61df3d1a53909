// onnxruntime-node stays at 1.17.0. From 1.17.3 its install script fetches CUDA on Linux x64, and the install fails
// wherever that download can't be reached.
import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { Tokenizer } from "@huggingface/tokenizers";
import ort, { type InferenceSession, type Tensor } from "onnxruntime-node";
import { sha256 } from "../../runtime/sha256.ts";
import { writeAtomically } from "../../runtime/write-atomically.ts";
import { type BertOutput, buildBert } from "./bert.ts";
import { EXPORTED_GRAPH, WEIGHTS } from "./model-files.ts";

export interface Session {
  /** Runs the model on one text or one pair, cut to `maxTokens`. */
  run(text: string, pair: string | undefined, maxTokens: number): Promise<Tensor>;
  /** Whether the word is common enough to be a token by itself. */
  knows(word: string): boolean;
}

export interface SessionOptions {
  threads: number;
  /** Where the graphs that are built from weights are kept. */
  graphsDir: string;
}

/** Raise this when `buildBert` changes, and its graphs are built again. */
const GRAPH_VERSION = 1;
// No token of ordinary text is this long. It spares the tokenizer text that would be cut anyway.
const CHARACTERS_A_TOKEN = 10;

const readJson = async (path: string): Promise<object> => JSON.parse(await readFile(path, "utf8"));

export async function openSession(folder: string, output: BertOutput, options: SessionOptions): Promise<Session> {
  const tokenizer = new Tokenizer(
    await readJson(join(folder, "tokenizer.json")),
    await readJson(join(folder, "tokenizer_config.json")),
  );
  const exported = existsSync(join(folder, EXPORTED_GRAPH));
  const settings = { intraOpNumThreads: options.threads };
  const session = exported
    ? await ort.InferenceSession.create(join(folder, EXPORTED_GRAPH), settings)
    : await builtSession(folder, output, options.graphsDir, settings);
  const tensor = (values: number[]): Tensor =>
    exported
      ? new ort.Tensor("int64", BigInt64Array.from(values, BigInt), [1, values.length])
      : new ort.Tensor("int32", Int32Array.from(values), [1, values.length]);

  return {
    async run(text, pair, maxTokens) {
      const longest = maxTokens * CHARACTERS_A_TOKEN;
      const encoding = tokenizer.encode(text.slice(0, longest), {
        text_pair: pair?.slice(0, longest) ?? null,
        return_token_type_ids: true,
      });
      // The closing token stays.
      const cut = (all: number[]): number[] => all.toSpliced(maxTokens - 1, Math.max(0, all.length - maxTokens));
      const inputs: Record<string, number[]> = {
        input_ids: encoding.ids,
        attention_mask: encoding.attention_mask,
        token_type_ids: encoding.token_type_ids ?? encoding.ids.map(() => 0),
      };
      const feeds = session.inputNames.map((name) => [name, tensor(cut(inputs[name] ?? []))]);
      const result = (await session.run(Object.fromEntries(feeds)))[output === "logits" ? output : "last_hidden_state"];
      if (!result) throw new Error(`it is not ${output === "logits" ? "a cross-encoder" : "an embedding model"}`);
      return result;
    },
    knows: (word) => tokenizer.tokenize(word).length === 1,
  };
}

async function builtSession(
  folder: string,
  output: BertOutput,
  graphsDir: string,
  settings: InferenceSession.SessionOptions,
): Promise<InferenceSession> {
  const weights = join(folder, WEIGHTS);
  const { size, mtimeMs } = await stat(weights);
  const path = join(graphsDir, `${sha256([GRAPH_VERSION, output, weights, size, mtimeMs].join()).slice(0, 32)}.onnx`);
  const kept = await ort.InferenceSession.create(path, settings).catch(() => undefined);
  if (kept) return kept;

  const graph = buildBert(await readJson(join(folder, "config.json")), await readFile(weights), output);
  // With a cache that can't be written to, the graph is built at each start.
  await writeAtomically(path, graph).catch(() => {});
  return ort.InferenceSession.create(graph, settings);
}
