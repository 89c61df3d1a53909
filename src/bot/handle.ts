import type { App } from "../app.ts";
import { type Failure, toFailure } from "../errors.ts";
import { runAction } from "./actions/actions.ts";
import { interruptedCard } from "./actions/again.ts";
import { onAnnouncement } from "./announcing.ts";
import { type Card, notice } from "./cards/card.ts";
import { runCommand } from "./commands/commands.ts";
import { type Context, contextOf } from "./context.ts";
import type { ChatEvent, MessageEvent, ReactionEvent, Recipient } from "./events.ts";
import { explain, isExplainable } from "./explain.ts";
import { homeCard } from "./home.ts";
import { beginReply, type Entry } from "./inbox/inbox.ts";
import { type Reply, replyTo } from "./inbox/replies.ts";
import { ATTEMPTS_BEFORE_APOLOGY, ATTEMPTS_BEFORE_DM } from "./inbox/retries.ts";
import type { Platform } from "./platform.ts";
import { onMessage } from "./questions/on-message.ts";
import { onReaction } from "./reactions.ts";
import { catchUp } from "./reader-changes.ts";
import { saveThread } from "./save-thread.ts";

const TOO_OFTEN: Failure = { code: "internal", message: "It failed too often." };

/** Deals with one event. It throws only when trying again may help; any other failure is told to the person. */
export async function handle(entry: Entry, platform: Platform, app: App): Promise<void> {
  const { event } = entry;
  if (event.kind === "reaction") return onReaction(event, entry, platform, app);
  if (event.kind === "announcement") {
    await catchUp(app.db, platform, event.to.channel);
    return onAnnouncement(event, platform, replyTo(event.to, entry, app.db, platform));
  }

  if (entry.attempts > ATTEMPTS_BEFORE_DM) return tellInDm(event, platform);
  if (entry.whispered && !platform.rewritesCommandReplies) return whisper(platform, event, interruptedCard(entry.id));
  const tell = (failure: Failure): Promise<void> =>
    event.kind === "message"
      ? tellAsker(event, failure, replyTo(event, entry, app.db, platform), platform)
      : whisper(platform, event, notice(explain(failure)));
  await catchUp(app.db, platform, event.channel);
  if (entry.attempts > ATTEMPTS_BEFORE_APOLOGY) return tell(TOO_OFTEN);

  try {
    const context = await contextOf(app, platform, entry, event);
    const card = context && (await respond(event, context));
    if (!card) return;
    const parts = await platform.render(card);
    if (event.kind === "command") await beginReply(app.db, entry, "whisper");
    await platform.whisper(event, parts);
  } catch (error) {
    const failure = toFailure(error);
    if (!isExplainable(failure)) throw error;
    app.log.info({ code: failure.code }, "declined");
    await tell(failure);
  }
}

/** Gives what to tell the person in private, if anything. */
async function respond(event: Exclude<ChatEvent, ReactionEvent>, context: Context): Promise<Card | undefined> {
  switch (event.kind) {
    case "message":
      return void (await onMessage(event, context));
    case "command":
      return runCommand(event, context);
    case "action":
      return runAction(event, context);
    case "save":
      return saveThread(event, context);
    case "home":
      return homeCard(context);
  }
}

async function tellAsker(message: MessageEvent, failure: Failure, reply: Reply, platform: Platform): Promise<void> {
  // The bot doesn't break into a channel's talk to report its own troubles.
  if (message.to !== "bot" && !message.thread) return;
  try {
    await reply.show(notice(explain(failure)));
  } catch (error) {
    const cannotPost = toFailure(error);
    if (!isExplainable(cannotPost)) throw error;
    await whisper(platform, message, notice(cannotPost.message));
  }
}

async function tellInDm(event: Exclude<ChatEvent, ReactionEvent>, platform: Platform): Promise<void> {
  if (event.kind === "home" || (event.kind === "message" && event.to !== "bot")) return;
  const card = notice("I couldn't deal with what you asked of me a while ago, nor tell you there. Please try again.");
  await whisper(platform, { user: event.user, channel: event.channel, lasting: true }, card);
}

async function whisper(platform: Platform, to: Recipient, card: Card): Promise<void> {
  await platform.whisper(to, await platform.render(card));
}
