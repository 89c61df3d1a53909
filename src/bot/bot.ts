import type { App } from "../app.ts";
import { clean } from "../text/clean.ts";
import { collectAnnouncements } from "./announcing.ts";
import type { ChatEvent, ReadersEvent } from "./events.ts";
import { handle } from "./handle.ts";
import { busyMarks } from "./inbox/busy-mark.ts";
import { dueEntries, type Entry, finish, record, take } from "./inbox/inbox.ts";
import { inboxWorker } from "./inbox/worker.ts";
import type { Adapter, Platform } from "./platform.ts";
import { noteReaderChange } from "./reader-changes.ts";
import { triage } from "./triage.ts";

export interface Bot {
  start(): Promise<void>;
  /** Takes no more events and no more jobs, and returns when those in hand are dealt with. */
  stopTaking(): Promise<void>;
  /** Then lets go of the queues and the platforms. */
  stop(): Promise<void>;
}

/**
 * An event is recorded, then acknowledged, then handled by a job. So none is lost, and none is handled twice.
 * A gateway does the first two, and a worker the last.
 */
export function createBot(app: App, adapters: Adapter[]): Bot {
  const platforms = new Map(adapters.map(({ platform }) => [platform.name, platform]));
  const worker = inboxWorker(app, [...platforms.keys()], work);
  const marks = busyMarks(app.db);

  async function receive(received: ChatEvent | ReadersEvent, platform: Platform): Promise<void> {
    if (received.kind === "readers") return noteReaderChange(app.db, platform, received.channel);
    const event = storable(received);
    const entry = await triage(event, platform, app.db);
    const reminder = entry && (await record(app.db, entry));
    if (!reminder) return;
    app.log.info({ id: reminder.id, platform: platform.name, kind: event.kind, queue: reminder.queue }, "received");
    marks.putOn(reminder.id, event, platform);
    worker.remind(reminder);
  }

  async function work(entry: Entry): Promise<void> {
    const platform = platforms.get(entry.platform);
    if (!platform) throw new Error(`This process doesn't run ${entry.platform}.`);
    await handle(entry, platform, app).finally(() => marks.takeOff(entry.id, entry.event, platform));
  }

  return {
    async start() {
      const { role } = app.config.serve;
      for (const adapter of adapters)
        await adapter.start(role === "worker" ? undefined : (event) => receive(event, adapter.platform));
      if (role !== "gateway") await worker.start();
    },
    async stopTaking() {
      worker.stop();
      await Promise.allSettled([...adapters.map((adapter) => adapter.stop()), app.jobs.drain()]);
    },
    async stop() {
      await app.jobs.close();
      await marks.settle();
      await Promise.allSettled(adapters.map((adapter) => adapter.close?.()));
    },
  };
}

/** For a command that doesn't run the bot. What fails here is left for a running one to try again. */
export async function postAnnouncements(app: App, platforms: Platform[]): Promise<void> {
  for (const platform of platforms) {
    await collectAnnouncements(app.db, [platform.name]);
    for (const { id } of await dueEntries(app.db, [platform.name], "announcement")) {
      const entry = await take(app.db, id);
      if (!entry) continue;
      await handle(entry, platform, app);
      await finish(app.db, entry);
    }
  }
}

/** Postgres refuses JSON that holds NUL or half an emoji. */
function storable(event: ChatEvent): ChatEvent {
  return JSON.parse(JSON.stringify(event), (_key, value) => (typeof value === "string" ? clean(value) : value));
}
