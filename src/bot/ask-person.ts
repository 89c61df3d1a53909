import { sql } from "../store/database.ts";
import { type Card, code, joined, mention, notice } from "./cards/card.ts";
import type { Context } from "./context.ts";
import type { ButtonEvent, MessageEvent, MessageRef } from "./events.ts";
import type { Reply } from "./inbox/replies.ts";

/** Calls the channel's experts into the thread of a question, once. Gives what to tell the person who pressed. */
export async function askPerson(
  { answerId, user }: ButtonEvent,
  { app, eventId, person, place, settings }: Context,
  replyTo: (message: MessageRef) => Reply,
): Promise<Card> {
  const { experts } = settings;
  if (experts.length === 0) {
    return notice(
      "Nobody is named as an expert here. An admin can name some in a channel with ",
      code("/kb channel experts:"),
      ".",
    );
  }
  // The update changes nothing. It makes a second try at the same event get its row back.
  const [question] = await app.db.query<{ message: MessageEvent }>(sql`
    with question as (
      select id, conversation, event from footnote.chat_events
      where id = ${answerId} and starts_with(conversation, ${`${place}/`})),
    escalation as (
      insert into footnote.escalations as old (answer_id, event_id, conversation, person)
      select id, ${eventId}, conversation, ${person} from question
      on conflict (answer_id) do update set person = old.person where old.event_id = excluded.event_id
      returning answer_id)
    select event as message from question join escalation on answer_id = id`);
  if (!question) return notice("The experts have been called already.");

  const names = joined(
    experts.map((expert) => [mention(expert)]),
    ", ",
  );
  await replyTo(question.message).show({
    ...notice(...names, ": ", mention(user), " needs a person for this question."),
    pings: experts,
  });
  return notice("I have called the experts into the thread. I'll keep quiet there unless you mention me.");
}
