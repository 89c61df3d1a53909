import { setTimeout as sleep } from "node:timers/promises";
import { type Queryable, sql } from "../../store/database.ts";
import type { MessageEvent } from "../events.ts";
import type { Platform } from "../platform.ts";
import type { Entry } from "./inbox.ts";

/** The sign that a message is being worked on. Failing to change it never costs an answer, nor holds one up. */
export interface BusyMarks {
  putOn(id: string, event: Entry["event"], platform: Platform): void;
  takeOff(id: string, event: Entry["event"], platform: Platform): Promise<void>;
  /** Gives the changes that are under way a little time to end. */
  settle(): Promise<void>;
}

// Platforms limit reactions more tightly than posts, so a worker goes on to its next question without waiting them out.
const PATIENCE_MS = 250;
const SETTLE_MS = 5_000;

const isForBot = (event: Entry["event"]): event is MessageEvent => event.kind === "message" && event.to === "bot";

const atMost = (ms: number, work: Promise<unknown>): Promise<unknown> =>
  Promise.race([work, sleep(ms, undefined, { ref: false })]);

/**
 * A worker may be done before the gateway's mark has arrived. So the worker notes that it is done before it takes the
 * mark off, and the gateway looks for that note after it has put the mark on: one of the two comes last.
 */
export function busyMarks(db: Queryable): BusyMarks {
  const changing = new Map<string, Promise<unknown>>();

  function inTurn(id: string, change: () => Promise<void>): Promise<unknown> {
    const over: Promise<unknown> = (changing.get(id) ?? Promise.resolve())
      .then(change)
      .catch(() => {})
      .then(() => changing.get(id) === over && changing.delete(id));
    changing.set(id, over);
    return over;
  }

  return {
    putOn(id, event, platform) {
      if (!isForBot(event)) return;
      void inTurn(id, async () => {
        await platform.markBusy(event, true);
        const wanted = await db.query(sql`select from footnote.chat_events where id = ${id} and busy`);
        if (wanted.length === 0) await platform.markBusy(event, false);
      });
    },
    async takeOff(id, event, platform) {
      if (!isForBot(event)) return;
      const removal = inTurn(id, async () => {
        await db.query(sql`update footnote.chat_events set busy = false where id = ${id}`).catch(() => {});
        await platform.markBusy(event, false);
      });
      await atMost(PATIENCE_MS, removal);
    },
    settle: async () => void (await atMost(SETTLE_MS, Promise.all(changing.values()))),
  };
}
