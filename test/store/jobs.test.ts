import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Environment } from "../../src/config/load.ts";
import type { Store } from "../../src/store/store.ts";
import { freshStore, QUEUE_FORMS } from "../support/servers.ts";
import { open } from "./open.ts";

function gate() {
  let release = () => {};
  const opened = new Promise<void>((resolve) => {
    release = resolve;
  });
  return { opened, release };
}

describe.each(QUEUE_FORMS)("%s", (form) => {
  let env: Environment;
  let store: Store;
  beforeAll(async () => {
    env = await freshStore(form);
    store = await open(env, { resident: true });
  });
  afterAll(() => store.close());

  async function working<Data>(name: string, work = async (_data: Data) => {}, concurrency = 1) {
    const queue = store.jobs.queue<Data>(name);
    const seen: Data[] = [];
    await queue.work(
      async (data) => {
        seen.push(data);
        await work(data);
      },
      { concurrency },
    );
    return { queue, seen };
  }

  test("jobs wait for a worker, and run in order", async () => {
    const jobs = [{ text: "Отчёт 🙂" }, { list: [1, null] }, {}];
    for (const job of jobs) await store.jobs.queue("order").add(job);
    expect(await store.jobs.queue("order").depth()).toBe(3);
    const { queue, seen } = await working("order");
    await expect.poll(queue.depth).toBe(0);
    expect(seen).toEqual(jobs);
  });

  test.each(["42", "slack:C1/1700000000.000100"])("the id %s is one job until that ends", async (id) => {
    const { opened, release } = gate();
    const { queue, seen } = await working(`ids-${id.length}`, () => opened);
    await queue.add({ n: 1 }, { id });
    await expect.poll(() => seen.length).toBe(1);
    await queue.add({ n: 2 }, { id });
    release();
    await expect.poll(queue.depth).toBe(0);
    await queue.add({ n: 3 }, { id });
    await expect.poll(() => seen).toEqual([{ n: 1 }, { n: 3 }]);
  });

  test("a job that failed can be added again", async () => {
    const { queue, seen } = await working("failing", () => Promise.reject(new Error("Broken.")));
    for (const n of [1, 2]) {
      await queue.add({ n }, { id: "same" });
      await expect.poll(queue.depth).toBe(0);
    }
    expect(seen).toEqual([{ n: 1 }, { n: 2 }]);
  });

  test("a delayed job waits, and a repeated one keeps coming", async () => {
    const { queue, seen } = await working<{ name: string; at: number }>("timed", async (job) => {
      job.at = Date.now() - job.at;
    });
    await queue.add({ name: "delayed", at: Date.now() }, { delayMs: 300 });
    await expect.poll(() => seen.length).toBe(1);
    expect(seen[0]?.at).toBeGreaterThanOrEqual(300);
    await queue.repeat("sweep", 200, { name: "repeated", at: 0 });
    await expect.poll(() => seen.length).toBeGreaterThan(2);
    await queue.repeat("sweep", 3_600_000, { name: "repeated", at: 0 });
  });

  test("a busy queue holds up no other", async () => {
    const { opened, release } = gate();
    const slow = await working("slow", () => opened, 2);
    for (const n of [1, 2, 3]) await slow.queue.add({ n });
    const quick = await working("quick");
    await quick.queue.add({});
    await expect.poll(() => [slow.seen.length, quick.seen.length]).toEqual([2, 1]);
    release();
  });

  test("another process's job reaches the worker", async () => {
    const { seen } = await working("shared");
    const other = await open(env);
    await other.jobs.queue("shared").add({ from: "other" });
    await other.close();
    await expect.poll(() => seen).toEqual([{ from: "other" }]);
  });

  test("closing waits for the running job, which may add another, and keeps those that wait", async () => {
    const { opened, release } = gate();
    const { queue, seen } = await working("closing", async () => {
      await opened;
      await store.jobs.queue("afterwards").add({});
    });
    await queue.add({ n: 1 });
    await queue.add({ n: 2 });
    await expect.poll(() => seen.length).toBe(1);
    const closed = store.close();
    release();
    await closed;
    store = await open(env);
    expect([await store.jobs.queue("closing").depth(), await store.jobs.queue("afterwards").depth()]).toEqual([1, 1]);
  });
});
