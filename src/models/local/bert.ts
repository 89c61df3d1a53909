// Most BERT-family models are published as weights alone. This writes the int8 ONNX graph that runs them.
import { z } from "zod";
import { OnnxGraph } from "./onnx-graph.ts";
import { readSafetensors, type Weights } from "./safetensors.ts";

const configSchema = z.object({
  model_type: z.literal("bert"),
  hidden_act: z.literal("gelu"),
  position_embedding_type: z.literal("absolute").optional(),
  num_hidden_layers: z.number(),
  num_attention_heads: z.number(),
  layer_norm_eps: z.number().default(1e-12),
});

/** `states`: a vector for each token. `logits`: a classifier's verdict on the whole text. */
export type BertOutput = "states" | "logits";

// Not 127: without VNNI a processor sums pairs of products in 16 bits, and full-range weights overflow them.
const LARGEST_WEIGHT = 63;

/** Transposes PyTorch's `[outputs, inputs]` matrices, sets them side by side, and scales each output by itself. */
function quantize(matrices: Weights[]): { values: Int8Array; shape: number[]; scales: Float32Array } {
  const rows = matrices.flatMap(({ values, shape: [outputs = 0, inputs = 0] }) =>
    Array.from({ length: outputs }, (_, row) => values.subarray(row * inputs, (row + 1) * inputs)),
  );
  const inputs = rows[0]?.length ?? 0;
  const values = new Int8Array(inputs * rows.length);
  const scales = Float32Array.from(rows, (row, column) => {
    const scale = row.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) / LARGEST_WEIGHT || 1;
    for (let i = 0; i < inputs; i++) values[i * rows.length + column] = Math.round((row[i] as number) / scale);
    return scale;
  });
  return { values, shape: [inputs, rows.length], scales };
}

/** Takes `input_ids` and `token_type_ids` of one unpadded text, as int32. */
export function buildBert(configuration: unknown, safetensors: Buffer, output: BertOutput): Buffer {
  const config = configSchema.safeParse(configuration).data;
  if (!config) throw new Error("it is not a BERT model, and has no onnx/model_quantized.onnx");
  const find = readSafetensors(safetensors);
  const graph = new OnnxGraph();
  const epsilon = { epsilon: config.layer_norm_eps };

  function weights(name: string): Weights {
    const older = name.replace("LayerNorm.weight", "LayerNorm.gamma").replace("LayerNorm.bias", "LayerNorm.beta");
    const found = find(name) ?? find(`bert.${name}`) ?? find(older) ?? find(`bert.${older}`);
    if (!found) throw new Error(`model.safetensors has no ${name}`);
    return found;
  }

  function constant(name: string): string {
    const { values, shape } = weights(name);
    return graph.constant(values, shape);
  }

  const parameters = (name: string): string[] => [constant(`${name}.weight`), constant(`${name}.bias`)];

  function multiply(input: string, name: string): string {
    const { values, shape, scales } = quantize([weights(`${name}.weight`)]);
    const inputs = [input, graph.constant(values, shape), graph.constant(scales)];
    return graph.fused("DynamicQuantizeMatMul", { inputs });
  }

  function addAndNormalize(input: string, skip: string, name: string): string {
    const product = multiply(input, `${name}.dense`);
    const inputs = [product, skip, ...parameters(`${name}.LayerNorm`), constant(`${name}.dense.bias`)];
    return graph.fused("SkipLayerNormalization", { inputs, attributes: epsilon });
  }

  function attend(input: string, name: string, heads: number): string {
    const parts = ["query", "key", "value"].map((part) => `${name}.${part}`);
    const { values, shape, scales } = quantize(parts.map((part) => weights(`${part}.weight`)));
    const bias = graph.constant(Float32Array.from(parts.flatMap((part) => [...weights(`${part}.bias`).values])));
    const [bytes, scale = "", zero = ""] = graph.standard("DynamicQuantizeLinear", { inputs: [input], outputs: 3 });
    const inputs = [bytes, graph.constant(values, shape), bias, scale, graph.constant(scales), "", zero];
    return graph.fused("QAttention", { inputs, attributes: { num_heads: heads } });
  }

  function tokenAt(input: string, index: string): string {
    return graph.standard("Gather", { inputs: [input, index], attributes: { axis: 1 } })[0];
  }

  function linear(input: string, name: string): string {
    return graph.standard("Gemm", { inputs: [input, ...parameters(name)], attributes: { transB: 1 } })[0];
  }

  const tables = ["word", "position", "token_type"].map((kind) => constant(`embeddings.${kind}_embeddings.weight`));
  let states = graph.fused("EmbedLayerNormalization", {
    inputs: [graph.input("input_ids"), graph.input("token_type_ids"), ...tables, ...parameters("embeddings.LayerNorm")],
    attributes: epsilon,
    outputs: 2,
  });
  for (let i = 0; i < config.num_hidden_layers; i++) {
    const layer = `encoder.layer.${i}`;
    let attended = attend(states, `${layer}.attention.self`, config.num_attention_heads);
    // A classifier reads the first token alone, so the rest of the last layer is worked out for that one only.
    if (output === "logits" && i === config.num_hidden_layers - 1) {
      const first = graph.constant(Int32Array.of(0));
      [attended, states] = [tokenAt(attended, first), tokenAt(states, first)];
    }
    states = addAndNormalize(attended, states, `${layer}.attention.output`);
    const expanded = graph.fused("BiasGelu", {
      inputs: [multiply(states, `${layer}.intermediate.dense`), constant(`${layer}.intermediate.dense.bias`)],
    });
    states = addAndNormalize(expanded, states, `${layer}.output`);
  }
  if (output === "states") return graph.finish("last_hidden_state", states);

  const first = tokenAt(states, graph.constant(Int32Array.of(0), []));
  const [pooled] = graph.standard("Tanh", { inputs: [linear(first, "pooler.dense")] });
  return graph.finish("logits", linear(pooled, "classifier"));
}
