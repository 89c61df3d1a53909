/** Work for a waiting person goes ahead of work in the background. */
export type Priority = "question" | "background";

export interface Embedder {
  /** Stored with each vector, so that the vectors of two models are never compared. */
  id: string;
  /** Set for a model that is known to make little of other languages. */
  englishOnly?: boolean;
  /** One vector of length 1 for each text. Throws a `ModelError` when the model can't be had. */
  embed(texts: string[], priority: Priority): Promise<Float32Array[]>;
  /** For each text, a vector of length 1 for each token, the opening and closing marks included. Local models only. */
  embedTokens?(texts: string[]): Promise<Float32Array[][]>;
}

export function normalize(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
  return length > 0 ? vector.map((value) => value / length) : vector;
}
