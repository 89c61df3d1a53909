import { KbError } from "../../errors.ts";
import { asUuid, sql } from "../../store/database.ts";
import { type Card, notice } from "../cards/card.ts";
import { runCommand } from "../commands/commands.ts";
import type { CommandEvent } from "../events.ts";
import type { Action } from "./action.ts";

/** Runs a person's own command once more, when its private reply may have been lost in a crash. */
export const againAction: Action = {
  name: "again",
  role: "guest",
  async run({ subject, user, channel, handle }, context) {
    const [row] = await context.app.db.query<{ command: CommandEvent }>(sql`
      select event as command from footnote.chat_events
      where id = ${asUuid(subject)} and whispered and event ->> 'user' = ${user}`);
    if (row?.command.channel !== channel) throw new KbError("not-found", "Please type that command again.");
    return runCommand({ ...row.command, handle }, context);
  },
};

export function interruptedCard(eventId: string): Card {
  return {
    ...notice("I was interrupted as I replied to your command, and can't tell whether that reached you."),
    buttons: [{ action: againAction.name, label: "Run it again", subject: eventId }],
  };
}
