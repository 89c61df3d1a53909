import type { App } from "../../src/app.ts";
import { channelAudience } from "../../src/bot/announcing.ts";
import { createBot } from "../../src/bot/bot.ts";
import { withinBudget } from "../../src/bot/budget.ts";
import { startHousekeeping } from "../../src/bot/housekeeping.ts";
import type { Platform } from "../../src/bot/platform.ts";
import { startEmbedding } from "../../src/ingest/embedding-job.ts";
import { startSourceSync } from "../../src/ingest/sources/schedule.ts";
import { startQuality } from "../../src/quality/jobs.ts";
import { version } from "../../src/runtime/package.ts";
import { warmUp } from "../../src/search/warm-up.ts";
import { sweepStorage } from "../../src/tables/store/loose-storage.ts";
import { startHttpServer } from "../server/server.ts";
import { invitation } from "./operator.ts";
import { createAdapters } from "./platforms.ts";
import { onStopSignal } from "./stop-signal.ts";
import type { Terminal } from "./terminal.ts";

export interface ServeOptions {
  /** Whether it serves the invented company, whose sign-in link guards nothing of the team's. */
  trial?: boolean;
  /** Runs in place of waiting for a signal. Serving ends with it. */
  beside?: (() => Promise<void>) | undefined;
}

/** Runs the bots, the jobs and the HTTP server until a signal comes, then finishes what is running. */
export async function serve(app: App, terminal: Terminal, { trial = false, beside }: ServeOptions = {}): Promise<void> {
  const { role } = app.config.serve;
  const adapters = await createAdapters(app.config, app.log);
  const bot = createBot(app, adapters);
  const stopping = new AbortController();
  let isUp = false;
  logCrashes(app);
  const server = await startHttpServer(app, { isUp: () => isUp, adapters: role === "worker" ? [] : adapters });
  try {
    void warmUp(app).catch((err) => app.log.warn({ err }, "models not loaded"));
    await bot.start();
    const chats = adapters.map(({ platform }) => platform);
    if (role !== "gateway") await startJobs(app, chats, stopping.signal);
    isUp = true;
    const welcome = role === "worker" || terminal.json ? undefined : await invitation(app, trial);
    if (beside) {
      if (welcome) terminal.say(`${welcome}\n`);
      return await beside();
    }
    const stopped = new Promise<void>((resolve) => onStopSignal(resolve));
    const platforms = chats.map(({ name }) => name);
    terminal.print(
      { url: server.url, platforms, role },
      () => `Serving at ${server.url}. Bots: ${platforms.join(", ") || "none (no token is set)"}.`,
    );
    if (welcome) terminal.say(welcome);
    app.log.info({ role, version }, "started");
    await stopped;
    app.log.info("stopping");
    terminal.say("Finishing running work…");
  } finally {
    isUp = false;
    stopping.abort();
    // Requests that are under way may still add jobs, so the queues close after them.
    await Promise.all([server.close(), bot.stopTaking()]);
    await bot.stop();
    app.log.info("stopped");
  }
}

/** All the work that is not a reply. Each kind has a queue of its own. */
async function startJobs(app: App, chats: Platform[], signal: AbortSignal): Promise<void> {
  await startHousekeeping(app);
  await startEmbedding(app, signal);
  await startSourceSync(app, { ration: withinBudget, signal });
  await startQuality(app, { audienceOf: (place) => channelAudience(app, chats, place), signal });
  await sweepStorage(app);
}

/** Node would print the error with all that it quotes. */
function logCrashes({ log }: App): void {
  process.on("uncaughtException", (err) => {
    log.fatal({ err }, "crashed");
    process.exit(1);
  });
}
