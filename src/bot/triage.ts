import { type Queryable, sql } from "../store/database.ts";
import { channelSettings } from "./channels.ts";
import type { ChatEvent, MessageEvent, MessageRef } from "./events.ts";
import type { NewEntry } from "./inbox/inbox.ts";
import { answerShownBy, isPostingIn } from "./inbox/replies.ts";
import { channelKey, conversationKey, messageKey } from "./keys.ts";
import type { Platform } from "./platform.ts";
import { isBotsThread } from "./questions/conversation.ts";
import { asksSomething, asksToIngest } from "./questions/intent.ts";

/**
 * What to record of an event, or nothing if it is no concern of the bot's: the rest of a team's talk is never stored.
 * The platform is waiting to be acknowledged, so this asks the database alone.
 */
export async function triage(event: ChatEvent, platform: Platform, db: Queryable): Promise<NewEntry | undefined> {
  if (event.kind === "message") {
    if (!(await mayConcernBot(event, platform, db))) return undefined;
    return {
      key: messageKey(platform, event),
      platform: platform.name,
      queue: asksToIngest(event) ? "files" : event.files.length > 0 ? "attachments" : "questions",
      conversation: conversationKey(platform, event),
      event,
      revision: event.editedAt ?? 0,
    };
  }
  if (event.kind === "reaction" && !(await mayBeReply(event.message, platform, db))) return undefined;
  const addsFiles = event.kind === "save" || (event.kind === "command" && event.name === "ingest");
  const key = `${platform.name}:${event.kind}:${event.id}`;
  return {
    key,
    platform: platform.name,
    queue: addsFiles ? "files" : "questions",
    conversation: undefined,
    event,
    revision: 0,
  };
}

/** In this order, since a reply is recorded before its event is done. */
async function mayBeReply(message: MessageRef, platform: Platform, db: Queryable): Promise<boolean> {
  return (await isPostingIn(db, platform, message.channel)) || Boolean(await answerShownBy(db, platform, message));
}

async function mayConcernBot(message: MessageEvent, platform: Platform, db: Queryable): Promise<boolean> {
  if (message.to === "bot") return true;
  if (message.to === "others" || !message.text) return false;
  if (!message.thread) {
    return (
      asksSomething(message.text) !== undefined &&
      (await channelSettings(db, channelKey(platform, message.channel))).answersUnmentioned
    );
  }
  const conversation = conversationKey(platform, message);
  return (
    (await isBotsThread(db, conversation)) &&
    (asksSomething(message.text) !== undefined || (await awaitsClarification(db, conversation)))
  );
}

async function awaitsClarification(db: Queryable, conversation: string): Promise<boolean> {
  const [last] = await db.query<{ status: string }>(sql`
    select a.status from footnote.chat_events e join footnote.answers a using (id)
    where e.conversation = ${conversation} order by e.received_at desc limit 1`);
  return last?.status === "clarify";
}
