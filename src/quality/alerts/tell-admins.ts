import { listGrants, personNamed } from "../../access/grants.ts";
import { KbError } from "../../errors.ts";
import { sql } from "../../store/database.ts";
import { type AudienceOf, announce } from "../announcements.ts";
import { type AlertDeps, alertChannel } from "./alerts.ts";

/**
 * Says it once a key: by DM to each admin who is named in the configuration or the console, and in the alerts' channel.
 * If that channel can't be looked up it throws, and may be called again.
 */
export async function tellAdmins(
  deps: AlertDeps,
  audienceOf: AudienceOf,
  key: string,
  markdown: string,
): Promise<void> {
  const { db, config } = deps;
  const granted = (await listGrants(db)).filter(({ role }) => role === "admin").map(({ person }) => person);
  for (const person of new Set([...config.access.admins.flatMap(keyOf), ...granted])) {
    await announce(db, { key: `${key}/${person}`, to: { person }, markdown });
  }
  if ((await db.query(sql`select 1 from footnote.announcements where key = ${key}`)).length > 0) return;
  const channel = await alertChannel(deps, audienceOf);
  if (channel) await announce(db, { key, to: { channel }, markdown });
}

/** The configured list may hold anything, and what is no platform's id is nobody. */
function keyOf(id: string): string[] {
  try {
    return [personNamed(id)];
  } catch (error) {
    if (error instanceof KbError) return [];
    throw error;
  }
}
