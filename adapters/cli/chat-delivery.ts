import type { Audience } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { channelAudience } from "../../src/bot/announcing.ts";
import { postAnnouncements } from "../../src/bot/bot.ts";
import { createAdapters } from "./platforms.ts";

/** Lets a command ask who reads a channel, and then posts what it has announced, whether or not `kb serve` runs. */
export async function withChat<Result>(
  app: App,
  work: (audienceOf: (place: string) => Promise<Audience>) => Promise<Result>,
): Promise<Result> {
  const adapters = await createAdapters(app.config, app.log);
  const platforms = adapters.map(({ platform }) => platform);
  try {
    for (const adapter of adapters) await adapter.start();
    const result = await work((place) => channelAudience(app, platforms, place));
    await postAnnouncements(app, platforms);
    return result;
  } finally {
    await Promise.allSettled(adapters.map((adapter) => adapter.stop().finally(() => adapter.close?.())));
  }
}
