import type { App } from "../../app.ts";
import { codeOf } from "../../errors.ts";
import type { JobQueue } from "../../store/jobs.ts";
import { collectAnnouncements } from "../announcing.ts";
import { dueEntries, type Entry, finish, hold, LEASE_MS, type Reminder, releaseAll, take } from "./inbox.ts";

const CONCURRENCY = { attachments: 4, files: 2 };
const SWEEP_EVERY_MS = 3_000;
const HEARTBEAT_MS = LEASE_MS / 3;
// With pauses that double from a second, the last attempt comes about half an hour after the first.
const MOST_ATTEMPTS = 12;

export interface InboxWorker {
  /** Doesn't wait for the queue: if that is down, the sweep adds the job when it is back. */
  remind(reminder: Reminder): void;
  start(): Promise<void>;
  /** Ends the sweep. Closing the app's jobs waits for the events in hand. */
  stop(): void;
}

/** Has each recorded event of these platforms handled by one worker at a time, until it is done. */
export function inboxWorker(app: App, platforms: string[], handle: (entry: Entry) => Promise<void>): InboxWorker {
  const { db, jobs, log } = app;
  // A database that is busy for longer than a lease must not make this process take over from itself.
  const inHand = new Set<string>();
  let sweeper: NodeJS.Timeout | undefined;
  let stopped = false;

  const warn = (what: string, id?: string) => (error: unknown) =>
    log.warn({ id, code: codeOf(error), error: error instanceof Error ? error.name : undefined }, what);
  // Each platform has queues of its own, since a worker may lack another's token.
  const queueOf = (platform: string, queue: string): JobQueue<string> => jobs.queue(`${platform}-${queue}`);
  const enqueue = ({ id, platform, queue, turns }: Reminder): Promise<void> =>
    queueOf(platform, queue).add(id, { id: `${id}/${turns}` });

  async function attempt(entry: Entry): Promise<void> {
    const heartbeat = setInterval(
      () => hold(db, entry, LEASE_MS).catch(warn("lease not renewed", entry.id)),
      HEARTBEAT_MS,
    );
    try {
      await handle(entry).finally(() => clearInterval(heartbeat));
    } catch (error) {
      warn("event failed", entry.id)(error);
      log.debug({ id: entry.id, err: error }, "event failed");
      if (entry.attempts < MOST_ATTEMPTS) return void (await hold(db, entry, 1000 * 2 ** (entry.attempts - 1)));
      log.error({ id: entry.id }, "event given up");
    }
    await finish(db, entry);
  }

  async function work(id: string): Promise<void> {
    if (inHand.has(id)) return;
    inHand.add(id);
    try {
      // It is due again at once if the message was edited meanwhile.
      for (let entry = await take(db, id); entry; entry = await take(db, id)) await attempt(entry);
    } finally {
      inHand.delete(id);
    }
  }

  async function sweep(): Promise<void> {
    try {
      await collectAnnouncements(db, platforms);
      for (const reminder of await dueEntries(db, platforms)) if (!stopped) await enqueue(reminder);
    } catch (error) {
      warn("sweep failed")(error);
    }
    if (!stopped) sweeper = setTimeout(sweep, SWEEP_EVERY_MS);
  }

  return {
    remind: (reminder) => void enqueue(reminder).catch(warn("job not added", reminder.id)),
    async start() {
      if (!app.config.store.databaseUrl) await releaseAll(db);
      const lanes = Object.entries({ questions: app.config.serve.concurrency, ...CONCURRENCY });
      for (const platform of platforms)
        for (const [queue, concurrency] of lanes) await queueOf(platform, queue).work(work, { concurrency });
      await sweep();
    },
    stop() {
      stopped = true;
      clearTimeout(sweeper);
    },
  };
}
