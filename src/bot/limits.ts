import { KbError } from "../errors.ts";
import { queryOne, sql } from "../store/database.ts";
import { plural } from "../text/clean.ts";
import type { Context } from "./context.ts";

const ALLOWANCES = {
  question: { setting: "questionsPerHour", period: "1 hour", words: "an hour" },
  file: { setting: "filesPerDay", period: "1 day", words: "a day" },
} as const;

/** Counts against the person's limit, once however often the event is handled. Past the limit it throws, politely. */
export async function useAllowance(
  { app, eventId, person }: Context,
  kind: keyof typeof ALLOWANCES,
  amount = 1,
): Promise<void> {
  const { setting, period, words } = ALLOWANCES[kind];
  const limit = app.config.limits[setting];
  if (limit === 0) return;
  await app.db.transaction(async (tx) => {
    await tx.query(sql`select pg_advisory_xact_lock(hashtext(${person}))`);
    await tx.query(sql`
      delete from footnote.allowances where person = ${person} and kind = ${kind} and used_at < now() - ${period}::interval`);
    const { used } = await queryOne<{ used: number }>(
      tx,
      sql`
        select coalesce(sum(amount), 0)::int as used from footnote.allowances
        where person = ${person} and kind = ${kind} and event_id <> ${eventId}`,
    );
    if (used + amount > limit) {
      throw new KbError(
        "busy",
        `Sorry, that is over the limit of ${plural(limit, kind)} ${words} for each person. Please try again later.`,
      );
    }
    await tx.query(sql`
      insert into footnote.allowances (event_id, kind, person, amount) values (${eventId}, ${kind}, ${person}, ${amount})
      on conflict do nothing`);
  });
}
