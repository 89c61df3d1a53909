import type { Audience } from "../../access/audience.ts";
import type { Answered } from "../../answer/outcome.ts";
import { visibleCitations } from "../../answer/visible-citations.ts";
import { sql } from "../../store/database.ts";
import { personalAudience } from "../audiences.ts";
import { sourceList } from "../cards/answer-card.ts";
import { notice, quotation } from "../cards/card.ts";
import { sourceLinks } from "../cards/source-links.ts";
import type { Command } from "./command.ts";

export const sourcesCommand: Command = {
  name: "sources",
  description: "Show the full evidence of the last answer here",
  options: [],
  role: "guest",
  async run(_event, context) {
    const { app, place, person } = context;
    // The person's own answers, and those that were posted for the whole channel.
    const [last] = await app.db.query<{
      id: string;
      question: string;
      outcome: Answered;
      conversation: string | null;
    }>(sql`
      select a.id, a.question, a.outcome, e.conversation
      from footnote.answers a left join footnote.chat_events e using (id)
      where a.channel = ${place} and a.outcome ->> 'kind' = 'answered'
        and (exists (select from footnote.chat_replies where event_id = a.id) or a.asker = ${person} and e.conversation is null)
      order by a.asked_at desc limit 1`);
    if (!last) return notice("I haven't answered anything here yet.");

    const own = personalAudience(context);
    const audience: Audience = { ...own, places: [...own.places, ...(last.conversation ? [last.conversation] : [])] };
    const { citations } = last.outcome;
    const shown = await visibleCitations(app.db, audience, citations);
    return {
      body: [quotation(last.question), ...sourceList(shown, "full", sourceLinks(app.config, last.id))],
      footer:
        shown.length < citations.length ? "Some of its sources have been removed, or are not open to you." : undefined,
    };
  },
};
