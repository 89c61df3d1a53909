import { setTimeout as sleep } from "node:timers/promises";

export function* batches<Item>(items: Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/**
 * For long work in the background: rests after each batch for as long as it took. A question makes dozens of
 * statements, and on the embedded database's one connection each would otherwise wait for a batch.
 */
export async function* pacedBatches<Item>(items: Item[], size: number): AsyncGenerator<Item[]> {
  let took = 0;
  for (const batch of batches(items, size)) {
    if (took > 0) await sleep(took);
    const started = performance.now();
    yield batch;
    took = performance.now() - started;
  }
}
