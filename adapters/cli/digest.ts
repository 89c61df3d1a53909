import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { OPERATOR } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import { announce } from "../../src/quality/announcements.ts";
import { catchUpGaps, catchUpQueues } from "../../src/quality/catch-up.ts";
import { buildDigest, type Digest } from "../../src/quality/digest/digest.ts";
import { digestAnnouncement } from "../../src/quality/digest/schedule.ts";
import { digestText } from "../../src/quality/digest/text.ts";
import { renderChart } from "../../src/tables/chart.ts";
import { showMarkdown } from "./show-markdown.ts";
import type { Terminal } from "./terminal.ts";

export async function runDigest(
  app: App,
  terminal: Terminal,
  options: { post?: boolean; chart?: string },
): Promise<void> {
  const channel = options.post ? app.config.digest.channel : undefined;
  if (options.post && !channel) {
    throw new KbError("config", "There is no channel to post in. Set KB_DIGEST_CHANNEL, as in slack:C024BE91L.");
  }
  const now = new Date();
  await catchUpQueues(app, now);
  await catchUpGaps(app, now);
  const digest = await (channel ? post(app, channel, now) : buildDigest(app, OPERATOR, now));
  const { week, chart, ...rest } = digest;
  const text = digestText(digest);
  terminal.print({ ...week, ...rest, chart, text }, () => showMarkdown(text));
  if (channel) terminal.say(`Posted in ${channel}.`);

  if (!options.chart) return;
  if (!chart) return terminal.say("There is no chart until two weeks have had questions.");
  await writeFile(options.chart, await renderChart(chart)).catch((error) => {
    throw new KbError("usage", `The chart can't be saved there: ${messageOf(error)}`);
  });
}

/** Beside the weekly one, which is sent all the same. */
async function post(app: App, channel: string, now: Date): Promise<Digest> {
  const { withChat } = await import("./chat-delivery.ts");
  return withChat(app, async (audienceOf) => {
    const digest = await buildDigest(app, await audienceOf(channel), now);
    await announce(app.db, digestAnnouncement(digest, `digest/${randomUUID()}`, channel));
    return digest;
  });
}
