import { KbError, messageOf } from "../errors.ts";
import { type Lazy, lazy } from "../runtime/lazy.ts";
import type { Logger } from "../runtime/log.ts";
import type { JobBackend } from "./jobs/backend.ts";

/**
 * A job is a reminder to do something that Postgres records, so it may be lost or run twice:
 * its handler reads the state from the database, and a sweep adds again what is still to do.
 */
export interface JobQueue<Data> {
  /** A job whose `id` is already waiting or running is not added again. */
  add(data: Data, options?: { id?: string; delayMs?: number }): Promise<void>;
  /** Adds a job at this interval, once among all processes. */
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
  close(): Promise<void>;
}

interface Closable {
  close(force?: boolean): Promise<void>;
}

const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };

const isDown = (backend: JobBackend): boolean => backend.reachable?.() === false;

export function createJobs(openBackend: () => Promise<JobBackend>, log: Logger): Jobs {
  const backend = lazy(openBackend);
  const workers: Closable[] = [];
  const producers: Lazy<Closable>[] = [];
  const queues = new Map<string, JobQueue<unknown>>();

  function createQueue<Data>(name: string): JobQueue<Data> {
    const report = (error: Error): void => log.warn({ queue: name, error: messageOf(error) }, "queue error");
    const connect = async () => {
      const { connection, factory, prefix } = await backend.get();
      const options = { connection: connection as never, ...(prefix && { prefix }) };
      return { bullmq: await import("bullmq"), options, factory: factory as undefined };
    };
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
        await (await ready()).upsertJobScheduler(id, { every: everyMs }, { data, opts: JOB_OPTIONS });
      },
      async work(handler, { concurrency = 1 } = {}) {
        const { bullmq, options, factory } = await connect();
        const worker = new bullmq.Worker(name, (job) => handler(job.data), { ...options, concurrency }, factory);
        worker.on("error", report);
        worker.on("failed", (job, error) =>
          log.error({ queue: name, job: job?.id, error: messageOf(error) }, "job failed"),
        );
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

  return {
    queue,
    ping: async () => void (await queue("ping").depth()),
    async close() {
      await Promise.all(workers.splice(0).map(async (worker) => worker.close(isDown(await backend.get()))));
      await Promise.all(producers.map(async (producer) => (await producer.take())?.close()));
      await (await backend.take())?.close();
    },
  };
}
