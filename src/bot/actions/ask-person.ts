import { sql } from "../../store/database.ts";
import { code, joined, mention, notice } from "../cards/card.ts";
import type { MessageEvent } from "../events.ts";
import type { Action } from "./action.ts";

/** Calls the channel's experts into the thread of a question, once. */
export const askPersonAction: Action = {
  name: "ask-person",
  role: "guest",
  async run({ subject: answerId, user }, { app, eventId, person, place, settings: { experts }, replyTo }) {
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
    if (!question) return notice("A person has been called already.");
    if (experts.length === 0) {
      return notice(
        "I have passed it to the reviewers, and will keep quiet in that thread unless you mention me. An admin can name experts for a channel with ",
        code("/kb channel experts:"),
        ".",
      );
    }

    const names = joined(
      experts.map((expert) => [mention(expert)]),
      ", ",
    );
    await replyTo(question.message).show({
      ...notice(...names, ": ", mention(user), " needs a person for this question."),
      pings: experts,
    });
    return notice("I have called the experts into the thread. I'll keep quiet there unless you mention me.");
  },
};
