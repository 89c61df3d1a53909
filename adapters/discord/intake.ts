import { setTimeout as sleep } from "node:timers/promises";
import { type Client, GatewayDispatchEvents, type GatewayDispatchPayload } from "discord.js";
import type { Logger } from "../../src/runtime/log.ts";
import { isOutage } from "../../src/runtime/outage.ts";

type Data<Type> = (GatewayDispatchPayload & { t: Type })["d"];

/**
 * The gateway's events as Discord sends them. The events of discord.js leave out what concerns a message or a DM
 * that is not in its cache, and after a restart none is.
 */
export interface Intake {
  /** `at` is when the event came, and later than that of every event before it. A listener that fails is run again. */
  on<Type extends GatewayDispatchEvents>(type: Type, listener: (data: Data<Type>, at: number) => Promise<void>): void;
  /** Takes no more events, and returns when those in hand are recorded. */
  stop(): Promise<void>;
}

// Discord never sends an event twice. So one is held for as long as an outage lasts, or five minutes for another failure.
const PATIENCE_MS = 300_000;
const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [1_000, 8_000];

export function createIntake(client: Client, ready: Promise<unknown>, log: Logger): Intake {
  const inHand = new Set<Promise<unknown>>();
  const lastInLine = new Map<string, Promise<unknown>>();
  const stopping = new AbortController();
  let latest = 0;

  /** Whether a follow-up concerns the bot depends on what was recorded before it, so a server's events take turns. */
  function inTurn(line: string, work: () => Promise<void>): Promise<void> {
    const working = (lastInLine.get(line) ?? ready).then(work);
    const over: Promise<unknown> = working
      .catch(() => {})
      .then(() => lastInLine.get(line) === over && lastInLine.delete(line));
    lastInLine.set(line, over);
    return working;
  }

  async function persist(type: string, work: () => Promise<void>): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        return await work();
      } catch (err) {
        if (stopping.signal.aborted || (!isOutage(err) && Date.now() > deadline))
          return log.error({ type, err }, "event lost");
        log.warn({ type, err }, "event not recorded yet");
      }
      await sleep(pause, undefined, { signal: stopping.signal }).catch(() => {});
    }
  }

  return {
    on(type, listener) {
      client.ws.on(type, (data) => {
        if (stopping.signal.aborted) return;
        latest = Math.max(Date.now(), latest + 1);
        const at = latest;
        // An interaction has three seconds, and waits for nothing.
        const isInteraction = type === GatewayDispatchEvents.InteractionCreate;
        const line = isInteraction ? data.id : (data.guild_id ?? data.channel_id ?? data.id);
        const work = persist(type, () => inTurn(line, () => listener(data, at))).finally(() => inHand.delete(work));
        inHand.add(work);
      });
    },
    async stop() {
      stopping.abort();
      await Promise.all(inHand);
    },
  };
}
