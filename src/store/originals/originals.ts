/** The files as they were given, each under the SHA-256 of its bytes. */
export interface Originals {
  put(sha256: string, bytes: Uint8Array): Promise<void>;
  get(sha256: string): Promise<Uint8Array | undefined>;
  /** Does nothing if there is no such file. */
  delete(sha256: string): Promise<void>;
}
