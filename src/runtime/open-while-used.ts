import { Mutex } from "async-mutex";

export interface OnDemand<Value> {
  use<Result>(work: (value: Value) => Promise<Result>): Promise<Result>;
  /** Waits for the work in hand. */
  close(): Promise<void>;
}

/** Opens something when it is needed, and closes it once it has gone unused for a while. */
export function openWhileUsed<Value extends { close(): Promise<void> }>(
  open: () => Promise<Value>,
  idleMs: number,
): OnDemand<Value> {
  const changing = new Mutex();
  const running = new Set<Promise<unknown>>();
  let value: Value | undefined;
  let idle: NodeJS.Timeout | undefined;

  async function opened(): Promise<Value> {
    value ??= await open();
    return value;
  }

  async function shut(): Promise<void> {
    const closing = value;
    value = undefined;
    await closing?.close();
  }

  return {
    async use(work) {
      clearTimeout(idle);
      const result = changing.runExclusive(opened).then(work);
      running.add(result);
      try {
        return await result;
      } finally {
        running.delete(result);
        // One that fails to close is given up all the same, and the next use opens another.
        if (running.size === 0) idle = setTimeout(() => changing.runExclusive(shut).catch(() => {}), idleMs).unref();
      }
    },
    async close() {
      await Promise.allSettled(running);
      await changing.runExclusive(shut);
    },
  };
}
