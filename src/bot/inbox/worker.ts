import type { App } from "../../app.ts";
import { withLogId } from "../../runtime/log.ts";
import { despiteOutage } from "../../runtime/outage.ts";
import type { JobQueue } from "../../store/jobs.ts";
import { collectAnnouncements } from "../announcing.ts";
import { dueEntries, type Entry, finish, LEASE_MS, postpone, type Reminder, releaseAll, renew, take } from "./inbox.ts";
import { retryAfter } from "./retries.ts";

const CONCURRENCY = { attachments: 4, files: 2 };
const SWEEP_EVERY_MS = 3_000;
const HEARTBEAT_MS = LEASE_MS / 3;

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

  // Each platform has queues of its own, since a worker may lack another's token.
  const queueOf = (platform: string, queue: string): JobQueue<string> => jobs.queue(`${platform}-${queue}`);
  const enqueue = ({ id, platform, queue, turns }: Reminder): Promise<void> =>
    queueOf(platform, queue).add(id, { id: `${id}/${turns}` });

  async function attempt(entry: Entry): Promise<void> {
    const started = Date.now();
    const beat = (): unknown => renew(db, entry).catch((err) => log.warn({ err }, "lease not renewed"));
    const heartbeat = setInterval(beat, HEARTBEAT_MS);
    try {
      await handle(entry).finally(() => clearInterval(heartbeat));
      log.info({ turn: entry.turns, waitedMs: entry.ageMs, ms: Date.now() - started }, "handled");
    } catch (err) {
      const retry = retryAfter(entry, err);
      if (retry) {
        log.warn({ err, turn: entry.turns, retryInMs: retry.inMs }, "failed");
        return despiteOutage(LEASE_MS, () => postpone(db, entry, retry));
      }
      log.error({ err, turn: entry.turns }, "given up");
    }
    await despiteOutage(LEASE_MS, () => finish(db, entry));
  }

  async function work(id: string): Promise<void> {
    if (inHand.has(id)) return;
    inHand.add(id);
    try {
      // It is due again at once if the message was edited meanwhile.
      for (let entry = await take(db, id); entry; entry = await take(db, id)) await attempt(entry);
    } catch (err) {
      log.warn({ err }, "left for the next sweep");
    } finally {
      inHand.delete(id);
    }
  }

  async function sweep(): Promise<void> {
    try {
      await collectAnnouncements(db, platforms);
      for (const reminder of await dueEntries(db, platforms)) if (!stopped) await enqueue(reminder);
    } catch (err) {
      log.warn({ err }, "inbox not swept");
    }
    if (!stopped) sweeper = setTimeout(sweep, SWEEP_EVERY_MS);
  }

  return {
    remind: (reminder) => void enqueue(reminder).catch((err) => log.warn({ id: reminder.id, err }, "job not added")),
    async start() {
      if (!app.config.store.databaseUrl) await releaseAll(db);
      const lanes = Object.entries({ questions: app.config.serve.concurrency, ...CONCURRENCY });
      for (const platform of platforms) {
        for (const [queue, concurrency] of lanes)
          await queueOf(platform, queue).work((id) => withLogId(id, () => work(id)), { concurrency });
      }
      await sweep();
    },
    stop() {
      stopped = true;
      clearTimeout(sweeper);
    },
  };
}
