// A platform tells one process that someone has joined a channel or become a guest, and every process must know.
import { type Queryable, sql } from "../store/database.ts";
import { channelKey } from "./keys.ts";
import type { Platform } from "./platform.ts";

export async function noteReaderChange(db: Queryable, platform: Platform, channel: string | undefined): Promise<void> {
  await db.query(sql`
    insert into footnote.reader_changes as old (key) values (${channel ? channelKey(platform, channel) : platform.name})
    on conflict (key) do update set count = old.count + 1`);
}

/** Has the platform drop whatever it remembers about a channel's readers from before the last change. */
export async function catchUp(db: Queryable, platform: Platform, channel: string): Promise<void> {
  if (!platform.expire) return;
  const place = channelKey(platform, channel);
  const rows = await db.query<{ key: string; count: number }>(sql`
    select key, count from footnote.reader_changes where key in (${platform.name}, ${place})`);
  const countOf = (key: string): number => rows.find((row) => row.key === key)?.count ?? 0;
  await platform.expire(channel, { people: countOf(platform.name), room: countOf(place) });
}
