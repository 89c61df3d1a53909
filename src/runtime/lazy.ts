export interface Lazy<Value> {
  /** Starts the work on first use. A failure is not remembered, so the next call tries again. */
  get(): Promise<Value>;
  /** The value if anything has asked for it, which is then forgotten: for closing what was opened. */
  take(): Promise<Value | undefined>;
}

export function lazy<Value>(create: () => Promise<Value>): Lazy<Value> {
  let pending: Promise<Value> | undefined;
  return {
    get() {
      pending ??= create().catch((error) => {
        pending = undefined;
        throw error;
      });
      return pending;
    },
    async take() {
      const taken = pending;
      pending = undefined;
      return taken?.catch(() => undefined);
    },
  };
}
