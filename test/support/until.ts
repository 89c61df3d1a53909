import { setTimeout as sleep } from "node:timers/promises";

/** The first truthy value of `check`. For what bench/ uses too, where there is no runner for `vi.waitUntil`. */
export async function until<Value>(check: () => Value, { timeout = 90_000, interval = 25 } = {}) {
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(interval)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Waited ${timeout} ms in vain for ${check}`);
}
