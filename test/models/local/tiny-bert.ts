// A BERT of two small layers with made-up weights, as the files that a hub would serve, and its arithmetic in full.
const WORDS = "[PAD] [UNK] [CLS] [SEP] where do we keep the spare bulbs in cupboard ladder is garage ? .".split(" ");
const [WIDTH, INNER, HEADS, LAYERS] = [16, 32, 2, 2];

let seed = 7;
const random = () => {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647 - 0.5;
};
const tensors = new Map<string, number[][]>();
const shapes = new Map<string, number[]>();
function add(name: string, shape: number[], centre = 0) {
  const [rows, columns] = shape.length === 1 ? [1, shape[0]] : shape;
  const row = () => Array.from({ length: columns }, () => centre + random() * 0.6);
  tensors.set(name, Array.from({ length: rows }, row));
  shapes.set(name, shape);
}
function addLayer(name: string, outputs: number, inputs?: number) {
  add(`${name}.weight`, inputs ? [outputs, inputs] : [outputs], inputs ? 0 : 1);
  add(`${name}.bias`, [outputs]);
}

add("bert.embeddings.word_embeddings.weight", [WORDS.length, WIDTH]);
add("bert.embeddings.position_embeddings.weight", [512, WIDTH]);
add("bert.embeddings.token_type_embeddings.weight", [2, WIDTH]);
addLayer("bert.embeddings.LayerNorm", WIDTH);
for (let i = 0; i < LAYERS; i++) {
  const layer = `bert.encoder.layer.${i}`;
  for (const part of ["self.query", "self.key", "self.value", "output.dense"])
    addLayer(`${layer}.attention.${part}`, WIDTH, WIDTH);
  addLayer(`${layer}.attention.output.LayerNorm`, WIDTH);
  addLayer(`${layer}.intermediate.dense`, INNER, WIDTH);
  addLayer(`${layer}.output.dense`, WIDTH, INNER);
  addLayer(`${layer}.output.LayerNorm`, WIDTH);
}
addLayer("bert.pooler.dense", WIDTH, WIDTH);
addLayer("classifier", 1, WIDTH);

function safetensors() {
  let end = 0;
  const data = [...tensors.values()].map((rows) => Buffer.from(Float32Array.from(rows.flat()).buffer));
  const entries = [...shapes].map(([name, shape], i) => {
    end += data[i].length;
    return [name, { dtype: "F32", shape, data_offsets: [end - data[i].length, end] }];
  });
  const header = Buffer.from(JSON.stringify(Object.fromEntries(entries)));
  return Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(header.length)).buffer), header, ...data]);
}

export const TINY_BERT = {
  "model.safetensors": safetensors(),
  "config.json": JSON.stringify({
    model_type: "bert",
    hidden_act: "gelu",
    num_hidden_layers: LAYERS,
    num_attention_heads: HEADS,
  }),
  "tokenizer_config.json": "{}",
  "tokenizer.json": JSON.stringify({
    added_tokens: [],
    normalizer: { type: "BertNormalizer", lowercase: true },
    pre_tokenizer: { type: "BertPreTokenizer" },
    post_processor: { type: "BertProcessing", cls: ["[CLS]", 2], sep: ["[SEP]", 3] },
    decoder: null,
    model: {
      type: "WordPiece",
      unk_token: "[UNK]",
      continuing_subword_prefix: "##",
      vocab: Object.fromEntries(WORDS.map((word, i) => [word, i])),
    },
  }),
};

const rowsOf = (name: string) => tensors.get(name) ?? [];
export const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);
const plus = (...vectors: number[][]) => vectors[0].map((_, i) => vectors.reduce((sum, vector) => sum + vector[i], 0));
const linear = (x: number[], name: string) =>
  plus(
    rowsOf(`${name}.weight`).map((row) => dot(row, x)),
    rowsOf(`${name}.bias`)[0],
  );
const gelu = (x: number) => 0.5 * x * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x ** 3)));

function layerNorm(x: number[], name: string) {
  const mean = x.reduce((sum, value) => sum + value) / x.length;
  const centred = x.map((value) => value - mean);
  const deviation = Math.sqrt(dot(centred, centred) / x.length);
  return plus(
    centred.map((value, i) => (value / deviation) * rowsOf(`${name}.weight`)[0][i]),
    rowsOf(`${name}.bias`)[0],
  );
}

function attend(states: number[][], name: string) {
  const [queries, keys, values] = ["query", "key", "value"].map((part) =>
    states.map((x) => linear(x, `${name}.${part}`)),
  );
  const size = WIDTH / HEADS;
  return queries.map((query) =>
    Array.from({ length: HEADS }, (_, head) => {
      const part = (x: number[]) => x.slice(head * size, (head + 1) * size);
      const weights = keys.map((key) => Math.exp(dot(part(query), part(key)) / Math.sqrt(size)));
      const total = weights.reduce((sum, weight) => sum + weight);
      return plus(...values.map((value, i) => part(value).map((each) => (each * weights[i]) / total)));
    }).flat(),
  );
}

/** What the model gives in floating point for texts whose words have spaces between them. */
export function reference(...texts: string[]) {
  const tokens = texts.flatMap((text, type) =>
    [...(type ? [] : ["[CLS]"]), ...text.split(" "), "[SEP]"].map((word) => ({ word, type })),
  );
  const table = (kind: string) => rowsOf(`bert.embeddings.${kind}_embeddings.weight`);
  let states = tokens.map(({ word, type }, i) =>
    layerNorm(
      plus(table("word")[WORDS.indexOf(word)], table("position")[i], table("token_type")[type]),
      "bert.embeddings.LayerNorm",
    ),
  );
  for (let i = 0; i < LAYERS; i++) {
    const layer = `bert.encoder.layer.${i}`;
    const output = (x: number[], skip: number[], name: string) =>
      layerNorm(plus(linear(x, `${name}.dense`), skip), `${name}.LayerNorm`);
    states = attend(states, `${layer}.attention.self`)
      .map((x, at) => output(x, states[at], `${layer}.attention.output`))
      .map((x) => output(linear(x, `${layer}.intermediate.dense`).map(gelu), x, `${layer}.output`));
  }
  const unit = (x: number[]) => x.map((value) => value / Math.sqrt(dot(x, x)));
  const [logit] = linear(linear(states[0], "bert.pooler.dense").map(Math.tanh), "classifier");
  return { mean: unit(plus(...states)), first: unit(states[0]), tokens: states.map(unit), logit };
}
