import { expect, onTestFinished } from "vitest";
import { createAdapter } from "../../../adapters/discord/discord.ts";
import type { Card } from "../../../src/bot/cards/card.ts";
import type { ChatEvent, Destination, Receive } from "../../../src/bot/events.ts";
import { type Environment, parseConfig } from "../../../src/config/load.ts";
import { createLogger } from "../../../src/runtime/log.ts";
import { type DiscordOptions, fakeDiscord } from "../../fakes/discord/fake-discord.ts";

/** A loopback Discord with one member and one channel, which lasts for one test. */
export async function loopback(options: DiscordOptions = {}) {
  const discord = await fakeDiscord(options);
  const adapters: ReturnType<typeof createAdapter>[] = [];
  onTestFinished(async () => {
    for (const adapter of adapters) await adapter.stop().then(adapter.close);
    await discord.close();
    expect(discord.violations).toEqual([]);
  });

  const configWith = (settings: object = {}, env: Environment = {}) =>
    parseConfig({ discord: { ...(discord.settings.discord as object), ...settings } }, { ...discord.env, ...env }, "/");

  function newAdapter(config = configWith()) {
    const adapter = createAdapter(config, createLogger("silent"));
    adapters.push(adapter);
    return adapter;
  }

  /** Starts an adapter that knows nothing of any before it, as after a restart. */
  async function connect(onEvent?: Receive) {
    const adapter = newAdapter();
    const events: ChatEvent[] = [];
    await adapter.start(async (event) => {
      if (event.kind === "readers") return;
      await onEvent?.(event);
      events.push(event);
    });
    const { platform } = adapter;
    async function reply(to: Destination, card: Card, replyId = "reply", revision = 0) {
      const posted = [];
      for (const [part, content] of (await platform.render(card)).entries()) {
        posted.push(await platform.post(to, content, { replyId, part, revision }));
      }
      return posted;
    }
    return { adapter, platform, events, reply };
  }

  return { discord, user: discord.addPerson(), channel: discord.addChannel(), configWith, newAdapter, connect };
}

export async function connected(options: DiscordOptions = {}) {
  const world = await loopback(options);
  return { ...world, ...(await world.connect()) };
}
