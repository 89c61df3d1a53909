// A sketch keeps the side on which a vector lies of each of many planes through the centre of all vectors. The share
// of planes that part two vectors estimates the angle between them (Charikar's SimHash). Stored sketches depend on
// every line of this file: a change needs a migration that empties `footnote.centres` and `footnote.sketches`.

export const SKETCH_BITS = 512;
const ROUNDS = 3;

export interface Sketch {
  /** The distance from the centre. */
  radius: number;
  /** As Postgres reads a bit string. */
  bits: string;
}

/** Some models put all their vectors in a narrow cone. Seen from `centre`, those point every way too. */
export function sketchOf(vector: Float32Array, centre: number[]): Sketch {
  const offset = vector.map((value, i) => value - (centre[i] as number));
  const rotated = new Float32Array(Math.max(SKETCH_BITS, 2 ** Math.ceil(Math.log2(offset.length))));
  rotated.set(offset);
  rotate(rotated);
  const bytes = Buffer.alloc(SKETCH_BITS / 8);
  for (let i = 0; i < SKETCH_BITS; i++) {
    if ((rotated[i] as number) > 0) bytes[i >> 3] = (bytes[i >> 3] as number) | (1 << (i & 7));
  }
  return { radius: Math.hypot(...offset), bits: `x${bytes.toString("hex")}` };
}

/** As good as a random rotation, with no matrix to keep: fixed random signs and a Hadamard transform, in turns. */
function rotate(values: Float32Array): void {
  let state = 1;
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 0; i < values.length; i++) {
      state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
      if (state < 0) values[i] = -(values[i] as number);
    }
    hadamard(values);
  }
}

function hadamard(values: Float32Array): void {
  for (let half = 1; half < values.length; half *= 2) {
    for (let start = 0; start < values.length; start += 2 * half) {
      for (let i = start; i < start + half; i++) {
        const sum = (values[i] as number) + (values[i + half] as number);
        values[i + half] = (values[i] as number) - (values[i + half] as number);
        values[i] = sum;
      }
    }
  }
}
