import type { App } from "../app.ts";
import { clean } from "../text/clean.ts";
import { collectAnnouncements } from "./announcing.ts";
import type { ChatEvent, ReadersEvent } from "./events.ts";
import { handle } from "./handle.ts";
import { startHousekeeping } from "./housekeeping.ts";
import { dueEntries, type Entry, finish, record, take } from "./inbox/inbox.ts";
import { inboxWorker } from "./inbox/worker.ts";
import type { Adapter, Platform } from "./platform.ts";
import { noteReaderChange } from "./reader-changes.ts";
import { triage } from "./triage.ts";

export interface Bot {
  start(): Promise<void>;
  /** Takes no more events, and returns when those in hand are dealt with. */
  stop(): Promise<void>;
}

/** An event is recorded, then acknowledged, then handled by a job. So none is lost, and none is handled twice. */
export function createBot(app: App, adapters: Adapter[]): Bot {
  const platforms = new Map(adapters.map(({ platform }) => [platform.name, platform]));
  const worker = inboxWorker(app, [...platforms.keys()], work);
  // The sign of life must not be taken off before it is on.
  const marking = new Map<string, Promise<void>>();

  async function receive(received: ChatEvent | ReadersEvent, platform: Platform): Promise<void> {
    if (received.kind === "readers") return noteReaderChange(app.db, platform, received.channel);
    const event = storable(received);
    const entry = await triage(event, platform, app.db);
    const reminder = entry && (await record(app.db, entry));
    if (!reminder) return;
    if (!marking.has(reminder.id)) {
      marking.set(
        reminder.id,
        markBusy(platform, event, true).finally(() => marking.delete(reminder.id)),
      );
    }
    worker.remind(reminder);
  }

  async function work(entry: Entry): Promise<void> {
    const platform = platforms.get(entry.platform);
    if (!platform) throw new Error(`This process doesn't run ${entry.platform}.`);
    try {
      await handle(entry, platform, app);
    } finally {
      await marking.get(entry.id);
      await markBusy(platform, entry.event, false);
    }
  }

  return {
    async start() {
      for (const adapter of adapters) await adapter.start((event) => receive(event, adapter.platform));
      await worker.start();
      await startHousekeeping(app);
    },
    async stop() {
      worker.stop();
      await Promise.allSettled(adapters.map((adapter) => adapter.stop()));
      await app.jobs.close();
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

/** Only a message that is surely for the bot gets the sign, and failing to set it never costs an answer. */
async function markBusy(platform: Platform, event: Entry["event"], busy: boolean): Promise<void> {
  if (event.kind === "message" && event.to === "bot") await platform.markBusy(event, busy).catch(() => {});
}

/** Postgres refuses JSON that holds NUL or half an emoji. */
function storable(event: ChatEvent): ChatEvent {
  return JSON.parse(JSON.stringify(event), (_key, value) => (typeof value === "string" ? clean(value) : value));
}
