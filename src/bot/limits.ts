import { KbError } from "../errors.ts";
import { queryOne, sql, takeTurn } from "../store/database.ts";
import { plural } from "../text/clean.ts";
import type { Context } from "./context.ts";

const QUESTIONS = { setting: "questionsPerHour", period: "1 hour", words: "an hour" } as const;
const ALLOWANCES = {
  question: QUESTIONS,
  overheard: QUESTIONS,
  file: { setting: "filesPerDay", period: "1 day", words: "a day" },
} as const;

type Kind = keyof typeof ALLOWANCES;
type Spender = Pick<Context, "app" | "eventId" | "person">;

/** Counts against the person's limit, once however often the event is handled. False if that would pass the limit. */
export async function takeAllowance({ app, eventId, person }: Spender, kind: Kind, amount = 1): Promise<boolean> {
  const { setting, period } = ALLOWANCES[kind];
  const limit = app.config.limits[setting];
  if (limit === 0) return true;
  return app.db.transaction(async (tx) => {
    await takeTurn(tx, person);
    await tx.query(sql`
      delete from footnote.allowances where person = ${person} and kind = ${kind} and used_at < now() - ${period}::interval`);
    const { used } = await queryOne<{ used: number }>(
      tx,
      sql`
        select coalesce(sum(amount), 0)::int as used from footnote.allowances
        where person = ${person} and kind = ${kind} and event_id <> ${eventId}`,
    );
    if (used + amount > limit) return false;
    await tx.query(sql`
      insert into footnote.allowances (event_id, kind, person, amount) values (${eventId}, ${kind}, ${person}, ${amount})
      on conflict do nothing`);
    return true;
  });
}

/** The same, but past the limit it throws, politely. */
export async function useAllowance(context: Spender, kind: "question" | "file", amount = 1): Promise<void> {
  if (await takeAllowance(context, kind, amount)) return;
  const { setting, words } = ALLOWANCES[kind];
  const limit = plural(context.app.config.limits[setting], kind);
  throw new KbError(
    "busy",
    `Sorry, that is over the limit of ${limit} ${words} for each person. Please try again later.`,
  );
}
