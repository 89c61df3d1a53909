import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { HOUR } from "../../quality/time.ts";
import { idIn, platformOf } from "../keys.ts";
import type { Platform } from "../platform.ts";

/** Slack tells of 50 channels a minute, and answering needs some of those. */
const MOST_LOOK_UPS = 20;
const PATIENCE_MS = 1_500;

const known = new LRUCache<string, { name: string | undefined }, Platform>({
  max: 5_000,
  ttl: HOUR,
  fetchMethod: async (key, _stale, { context }) => ({
    name: await context.channelName(idIn(key)).catch(() => undefined),
  }),
});

/** Such as `#general`, by key. A page can do with the keys, so a platform that is slow or refuses holds nothing up. */
export async function channelNames(platforms: Platform[], keys: string[]): Promise<Map<string, string>> {
  const lookUps = [...new Set(keys)]
    .filter((key) => platformOf(platforms, key) && !known.has(key))
    .slice(0, MOST_LOOK_UPS)
    .map((key) => known.fetch(key, { context: platformOf(platforms, key) as Platform }));
  await Promise.race([Promise.allSettled(lookUps), sleep(PATIENCE_MS, undefined, { ref: false })]);
  return new Map(
    keys.flatMap((key) => {
      const name = known.get(key)?.name;
      return name ? [[key, `#${name}`] as const] : [];
    }),
  );
}
