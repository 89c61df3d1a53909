export const EXPORTED_GRAPH = "onnx/model_quantized.onnx";
export const WEIGHTS = "model.safetensors";
/** Sentence Transformers' note of how a model's token vectors become one. */
export const POOLING = "1_Pooling/config.json";

/** Each file's path in the model, with its SHA-256 if that is pinned. */
export type ModelFiles = Record<string, string | undefined>;

export interface ModelSource {
  /** A name on the hub, or the path of a folder that holds the files. */
  name: string;
  /** The sets of files that the model may come as, best first. The first file of each tells whether it does. */
  forms: ModelFiles[];
  /** Fetched along with the rest, if the model has them. */
  extras: string[];
}

export const DEFAULT_EMBEDDER = "Xenova/all-MiniLM-L6-v2";
export const DEFAULT_RERANKER = "cross-encoder/ms-marco-MiniLM-L6-v2";

const PINNED: Record<string, ModelFiles> = {
  [DEFAULT_EMBEDDER]: {
    [EXPORTED_GRAPH]: "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
    "tokenizer.json": "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0",
    "tokenizer_config.json": "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
  },
  [DEFAULT_RERANKER]: {
    [WEIGHTS]: "821d1aa69520101d6e0737f78a042ae25b19e5cb9160701909d10434f4aeb0ae",
    "config.json": "380e02c93f431831be65d99a4e7e5f67c133985bf2e77d9d4eba46847190bacc",
    "tokenizer.json": "d241a60d5e8f04cc1b2b3e9ef7a4921b27bf526d9f6050ab90f9267a1f9e5c66",
    "tokenizer_config.json": "a5c2e5a7b1a29a0702cd28c08a399b5ecc110c263009d17f7e3b415f25905fd8",
  },
};

const unpinned = (...files: string[]): ModelFiles =>
  Object.fromEntries([...files, "tokenizer.json", "tokenizer_config.json"].map((file) => [file, undefined]));

export function sourceOf(name: string): ModelSource {
  const pinned = PINNED[name];
  if (pinned) return { name, forms: [pinned], extras: [] };
  return { name, forms: [unpinned(EXPORTED_GRAPH), unpinned(WEIGHTS, "config.json")], extras: [POOLING] };
}

/** Goes by the name, so that a folder that holds a copy of a default model is treated as that model is. */
export function isEnglishOnly(name: string): boolean {
  return /all-minilm|all-mpnet|ms-marco|multi-qa|e5-\w+-v2|-en\b/i.test(name);
}
