import { DateTime } from "luxon";
import type { App } from "../../app.ts";
import { WEEKDAYS } from "../../config/quality.ts";
import type { Config } from "../../config/schema.ts";
import { queryOne, sql } from "../../store/database.ts";
import { type Announcement, type AudienceOf, announce } from "../announcements.ts";
import { claimWeek, weekName } from "../time.ts";
import { buildDigest, type Digest } from "./digest.ts";
import { digestText } from "./text.ts";

/** After a longer absence than this, the older digests are not worth a channel's attention. */
const LATE_WEEKS = 4;

/** The last few times at which a digest fell due, oldest first. A time that the clocks skip falls an hour later. */
function dueTimes({ day, time, timeZone }: Config["digest"], now: Date): DateTime[] {
  const [hour, minute] = time.split(":").map(Number);
  const monday = DateTime.fromJSDate(now, { zone: timeZone }).startOf("week");
  return Array.from({ length: LATE_WEEKS + 1 }, (_, i) =>
    monday.plus({ weeks: i - LATE_WEEKS, days: WEEKDAYS.indexOf(day) }).set({ hour, minute }),
  )
    .filter((due) => due.toJSDate() <= now)
    .slice(-LATE_WEEKS);
}

export function digestAnnouncement(digest: Digest, key: string, channel: string): Announcement {
  return { key, to: { channel }, markdown: digestText(digest), chart: digest.chart };
}

/**
 * Announces each digest that has fallen due since the last. A digest belongs to its calendar week, so neither a second
 * worker, nor an hour that the clocks repeat, nor a change of the day or the time, sends one twice.
 */
export async function sendDueDigests(
  app: Pick<App, "db" | "config">,
  audienceOf: AudienceOf,
  now: Date,
): Promise<void> {
  const { channel } = app.config.digest;
  if (!channel) return;
  const times = dueTimes(app.config.digest, now);
  const { last } = await queryOne<{ last: string | null }>(
    app.db,
    sql`select max(week) as last from footnote.weekly_runs where task = 'digest'`,
  );
  // What fell due before there was a channel to send it to was not missed.
  if (last === null) return void (await claimWeek(app.db, "digest", weekName(times.at(-1) as DateTime)));

  for (const due of times.filter((time) => weekName(time) > last)) {
    const digest = await buildDigest(app, await audienceOf(channel), due.toJSDate());
    await app.db.transaction(async (tx) => {
      const week = weekName(due);
      if (await claimWeek(tx, "digest", week))
        await announce(tx, digestAnnouncement(digest, `digest/${week}`, channel));
    });
  }
}
