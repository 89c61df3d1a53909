import { setTimeout as sleep } from "node:timers/promises";
import { KbError } from "../errors.ts";
import { type Lazy, lazy } from "../runtime/lazy.ts";
import type { Logger } from "../runtime/log.ts";
import type { JobBackend } from "./jobs/backend.ts";
import { keepSchedules } from "./jobs/schedules.ts";

/**
 * A job is a reminder to do something that Postgres records, so it may be lost or run twice:
 * its handler reads the state from the database, and a sweep adds again what is still to do.
 */
export interface JobQueue<Data> {
  /** A job whose `id` is already waiting or running is not added again. */
  add(data: Data, options?: { id?: string; delayMs?: number }): Promise<void>;
  /** Adds a job at this interval. From then on the queue runs one job at a time, among all processes. */
  repeat(id: string, everyMs: number, data: Data): Promise<void>;
  work(handler: (data: Data) => Promise<void>, options?: { concurrency?: number }): Promise<void>;
  /** How many jobs wait or run. */
  depth(): Promise<number>;
}

export interface Jobs {
  /** Each queue has workers of its own, so that one kind of work never waits behind another. */
  queue<Data>(name: string): JobQueue<Data>;
  /** Throws unless the queues can be reached. */
  ping(): Promise<void>;
  /** Takes no more jobs, and waits for those that are running. */
  drain(): Promise<void>;
  /** Drains, and then takes no more of anything. */
  close(): Promise<void>;
}

interface Closable {
  close(force?: boolean): Promise<void>;
}

const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };
// BullMQ would wait 15 s after each failure to reach its backend.
const RETRY_MS = 1_000;
// Each of a dozen queues reports each attempt to reconnect.
const REPORT_EVERY_MS = 10_000;
// How long a backend gets to hear of the last jobs' ends. One that has just gone would be waited for without end.
const CLOSE_WITHIN_MS = 5_000;

const isDown = (backend: JobBackend): boolean => backend.reachable?.() === false;

const briefly = (closing: Promise<unknown>): Promise<unknown> =>
  Promise.race([closing, sleep(CLOSE_WITHIN_MS, undefined, { ref: false })]);

export function createJobs(openBackend: () => Promise<JobBackend>, log: Logger): Jobs {
  const backend = lazy(openBackend);
  const workers: Closable[] = [];
  const producers: Lazy<Closable>[] = [];
  const queues = new Map<string, JobQueue<unknown>>();
  const running = new Set<Promise<void>>();
  const schedules = keepSchedules(log);
  let reportedAt = 0;

  function report(err: Error): void {
    if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = Date.now();
    log.warn({ err }, "queue error");
  }

  function track(job: Promise<void>): Promise<void> {
    running.add(job);
    return job.finally(() => running.delete(job));
  }

  async function connect() {
    const { connection, factory, prefix } = await backend.get();
    const options = { connection: connection as never, ...(prefix && { prefix }) };
    return { bullmq: await import("bullmq"), options, factory: factory as undefined };
  }

  function createQueue<Data>(name: string): JobQueue<Data> {
    const producer = lazy(async () => {
      const { bullmq, options, factory } = await connect();
      const made = new bullmq.Queue(name, options, factory).on("error", report);
      // One that was made during an outage would fail for ever.
      await made.waitUntilReady().catch(async (error) => {
        await made.close();
        throw error;
      });
      return made;
    });
    producers.push(producer);
    const ready = async () => {
      if (isDown(await backend.get())) throw new KbError("database", "The job queue can't be reached. Check Redis.");
      return producer.get();
    };

    return {
      async add(data, { id, delayMs } = {}) {
        // BullMQ refuses an id that is an integer or holds a colon.
        const jobId = id && `job-${encodeURIComponent(id)}`;
        await (await ready()).add(name, data, { ...JOB_OPTIONS, jobId, delay: delayMs });
      },
      async repeat(id, everyMs, data) {
        const { isVolatile = false } = await backend.get();
        const template = { data, opts: JOB_OPTIONS };
        await schedules.keep({ name, id, everyMs, template, isVolatile, queue: ready });
      },
      async work(handler, { concurrency = 1 } = {}) {
        const { bullmq, options, factory } = await connect();
        const settings = { ...options, concurrency, runRetryDelay: RETRY_MS };
        const worker = new bullmq.Worker(name, (job) => track(handler(job.data)), settings, factory);
        worker.on("error", report).on("failed", (_job, err) => log.error({ queue: name, err }, "job failed"));
        workers.push(worker);
        await worker.waitUntilReady();
      },
      depth: async () => (await ready()).getJobCountByTypes("waiting", "active"),
    };
  }

  function queue<Data>(name: string): JobQueue<Data> {
    if (!queues.has(name)) queues.set(name, createQueue(name));
    return queues.get(name) as JobQueue<Data>;
  }

  async function drain(): Promise<void> {
    schedules.stop();
    const closing = Promise.all(workers.splice(0).map(async (worker) => worker.close(isDown(await backend.get()))));
    closing.catch(() => {});
    // A job that was being fetched may yet begin.
    do {
      await Promise.allSettled(running);
      await briefly(closing);
    } while (running.size > 0);
  }

  return {
    queue,
    ping: async () => void (await queue("ping").depth()),
    drain,
    async close() {
      await drain();
      await briefly(Promise.all(producers.map(async (producer) => (await producer.take())?.close())));
      await (await backend.take())?.close();
    },
  };
}
