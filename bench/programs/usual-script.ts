// What most tutorials do: splits of 1,000 characters that overlap by 100, the model in fp32 on all cores, padded
// batches of 32. It stores nothing. Arguments: the folder of documents, and the model's.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Tokenizer } from "@huggingface/tokenizers";
import ort from "onnxruntime-node";
import { batches } from "../../src/runtime/batches.ts";

const SIZE = 1_000;
const OVERLAP = 100;
const BATCH = 32;
const MOST_TOKENS = 512;

/** Cuts at the first of `separators` that makes the pieces fit. */
function piecesOf(text: string, [separator, ...finer]: string[]): string[] {
  if (text.length <= SIZE || separator === undefined) return [text];
  return text.split(separator).flatMap((piece) => piecesOf(piece + separator, finer));
}

function split(text: string): string[] {
  const splits: string[] = [];
  let held: string[] = [];
  for (const piece of piecesOf(text, ["\n\n", "\n", " "])) {
    if (held.length > 0 && held.join("").length + piece.length > SIZE) {
      splits.push(held.join(""));
      while (held.join("").length > Math.max(0, Math.min(OVERLAP, SIZE - piece.length))) held = held.slice(1);
    }
    held.push(piece);
  }
  return [...splits, held.join("")].filter((each) => each.trim());
}

const [documents = "", model = ""] = process.argv.slice(2);
const readJson = (name: string): object => JSON.parse(readFileSync(join(model, name), "utf8"));
const tokenizer = new Tokenizer(readJson("tokenizer.json"), readJson("tokenizer_config.json"));
const session = await ort.InferenceSession.create(join(model, "onnx/model.onnx"));
const splits = readdirSync(documents, { recursive: true, encoding: "utf8" })
  .filter((name) => /\.(md|txt)$/i.test(name))
  .flatMap((name) => split(readFileSync(join(documents, name), "utf8")));

for (const batch of batches(splits, BATCH)) {
  const encoded = batch.map((text) => tokenizer.encode(text).ids.slice(0, MOST_TOKENS));
  const width = Math.max(...encoded.map(({ length }) => length));
  const ids = encoded.flatMap((some) => Array.from({ length: width }, (_, i) => some[i] ?? 0));
  const tensor = (values: number[]) =>
    new ort.Tensor("int64", BigInt64Array.from(values, BigInt), [batch.length, width]);
  await session.run({
    input_ids: tensor(ids),
    attention_mask: tensor(ids.map(Math.sign)),
    token_type_ids: tensor(ids.map(() => 0)),
  });
}
console.log(splits.length);
