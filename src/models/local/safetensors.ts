import { z } from "zod";

export interface Weights {
  shape: number[];
  values: Float32Array;
}

const entrySchema = z.object({
  dtype: z.string(),
  shape: z.array(z.number()),
  data_offsets: z.tuple([z.number(), z.number()]),
});
const LENGTH_BYTES = 8;

const HALF_WIDTH: Record<string, (bits: number) => number> = {
  F16: (bits) => widen(bits, 10, 15),
  BF16: (bits) => widen(bits, 7, 127),
};

function widen(bits: number, fractionBits: number, bias: number): number {
  const exponent = (bits & 0x7fff) >> fractionBits;
  const fraction = (bits % 2 ** fractionBits) / 2 ** fractionBits;
  return (bits & 0x8000 ? -1 : 1) * (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - bias);
}

/** Looks up the tensors of a `.safetensors` file by name. */
export function readSafetensors(file: Buffer): (name: string) => Weights | undefined {
  const start = LENGTH_BYTES + Number(file.readBigUInt64LE());
  if (start > file.length) throw new Error("model.safetensors is damaged");
  const header: Record<string, unknown> = JSON.parse(file.toString("utf8", LENGTH_BYTES, start));

  return (name) => {
    if (!header[name]) return undefined;
    const { dtype, shape, data_offsets: offsets } = entrySchema.parse(header[name]);
    if (start + offsets[1] > file.length) throw new Error("model.safetensors is cut short");
    // Copied, since the file need not align its tensors.
    const { buffer } = new Uint8Array(file.subarray(start + offsets[0], start + offsets[1]));
    if (dtype === "F32") return { shape, values: new Float32Array(buffer) };
    const decode = HALF_WIDTH[dtype];
    if (!decode) throw new Error(`its weights are ${dtype}, not floating-point numbers`);
    return { shape, values: Float32Array.from(new Uint16Array(buffer), decode) };
  };
}
