import type { Turn } from "../../answer/question.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import { truncate } from "../../text/clean.ts";
import type { ChatMessage, MessageEvent, ThreadMessage } from "../events.ts";

const MOST_TURNS = 10;
const LONGEST_TURN = 2_000;
// A DM without threads never ends, so only its last hour counts as one conversation.
const DM_MEMORY_MS = 3_600_000;

/** A message that the bot dealt with, and what it answered. */
export interface Exchange {
  message: MessageEvent;
  /** What was asked, which is not the message's text if that only pointed at another. */
  question: string | null;
  answer: string | null;
  /** Whether the answer was a question back, to which the next message is the reply. */
  clarifies: boolean | null;
}

/** Whether the bot was called into a thread, and has not since been asked to leave it to people. */
export async function isBotsThread(db: Queryable, conversation: string): Promise<boolean> {
  const { joined } = await queryOne<{ joined: boolean }>(
    db,
    sql`
      select exists (
        select from footnote.chat_events e where conversation = ${conversation}
          and (event ->> 'to' = 'bot' or exists (select from footnote.chat_replies where event_id = e.id))
      ) and not exists (select from footnote.escalations where conversation = ${conversation}) as joined`,
  );
  return joined;
}

export async function exchangesBefore(db: Queryable, conversation: string, message: ChatMessage): Promise<Exchange[]> {
  const since = message.thread === message.channel ? message.at - DM_MEMORY_MS : 0;
  const exchanges = await db.query<Exchange>(sql`
    select e.event as message, a.question, a.outcome ->> 'text' as answer, a.status = 'clarify' as clarifies
    from footnote.chat_events e
    left join footnote.answers a on a.id = e.id and exists (select from footnote.chat_replies where event_id = e.id)
    where conversation = ${conversation} and (e.event ->> 'at')::float8 between ${since} and ${message.at}
      and e.event ->> 'id' <> ${message.id}
    order by (e.event ->> 'at')::float8 desc limit ${MOST_TURNS}`);
  return exchanges.reverse();
}

/** What people said in the thread, with the bot's answers as it recorded them, since the posted ones hold sources too. */
export function toHistory(thread: ThreadMessage[], exchanges: Exchange[]): Turn[] {
  const recorded = new Set(exchanges.map(({ message }) => message.id));
  const overheard = thread
    .filter(({ id, author }) => author !== "this-bot" && !recorded.has(id))
    .map((message) => ({ message, question: null, answer: null }));
  return [...exchanges, ...overheard]
    .sort((a, b) => a.message.at - b.message.at)
    .flatMap(({ message, question, answer }): Turn[] => [
      { role: "user", content: question ?? message.text },
      { role: "assistant", content: answer ?? "" },
    ])
    .filter(({ content }) => content)
    .slice(-MOST_TURNS)
    .map((turn) => ({ ...turn, content: truncate(turn.content, LONGEST_TURN) }));
}
