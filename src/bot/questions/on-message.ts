import { KbError } from "../../errors.ts";
import { addAttachments, addFiles } from "../adding.ts";
import { threadAudience } from "../audiences.ts";
import { answerCard } from "../cards/answer-card.ts";
import { notice } from "../cards/card.ts";
import { helpCard } from "../commands/commands.ts";
import type { Context } from "../context.ts";
import type { ChatMessage, MessageEvent, ThreadMessage } from "../events.ts";
import { conversationKey } from "../keys.ts";
import { useAllowance } from "../limits.ts";
import { ask } from "./ask.ts";
import { type Exchange, exchangesBefore, toHistory } from "./conversation.ts";
import { asksForHelp, asksSomething, asksToIngest, isThanks, onlyPoints } from "./intent.ts";

/** How sure the bot is that a message is for it: it must reply, it may if it has a good answer, or it must not. */
type Duty = "must" | "may" | "must-not";

interface Situation {
  thread: ThreadMessage[];
  exchanges: Exchange[];
  duty: Duty;
}

export async function onMessage(message: MessageEvent, context: Context): Promise<void> {
  if (message.withheld) throw new KbError("forbidden", message.withheld);
  const reply = context.replyTo(message);
  if (isThanks(message.text) && message.files.length === 0) return reply.show(notice("You're welcome."));
  if (message.to === "bot" && asksToIngest(message)) {
    const collection = /\bcollection:\s*(\S+)/i.exec(message.text)?.[1];
    // The reply is in the thread, and could tell outsiders what that collection holds.
    if (collection && context.room.outsiders) {
      throw new KbError("usage", "To choose a collection in this channel, use /kb ingest.");
    }
    return addFiles(context, { files: message.files, collection }, reply.show);
  }

  const conversation = conversationKey(context.platform, message);
  const [thread, exchanges] = await Promise.all([
    threadBefore(message, context),
    exchangesBefore(context.app.db, conversation, message),
  ]);
  const duty = dutyTo(message, thread, exchanges);
  if (duty === "must-not") return;
  // Only now is it known that a follow-up is for the bot, so this is where it gets its sign of life.
  const mark = async (busy: boolean): Promise<void> => {
    if (duty === "must" && message.to !== "bot") await context.platform.markBusy(message, busy).catch(() => {});
  };
  await mark(true);
  await answerMessage(message, { thread, exchanges, duty }, context).finally(() => mark(false));
}

async function answerMessage(
  message: MessageEvent,
  { thread, exchanges, duty }: Situation,
  context: Context,
): Promise<void> {
  const reply = context.replyTo(message);
  const conversation = conversationKey(context.platform, message);
  const asked =
    onlyPoints(message.text) && message.files.length === 0 ? (pointedAt(message, thread) ?? message) : message;
  if (asksForHelp(asked.text) && asked.files.length === 0) return reply.show(helpCard(context));

  await useAllowance(context, "question");
  const fileNotes = duty === "must" ? await addAttachments(context, conversation, asked.files) : [];
  if (!asked.text) throw new KbError("usage", fileNotes.join(" ") || "I have read it. What would you like to know?");
  const history = toHistory(
    thread.filter(({ id }) => id !== asked.id),
    exchanges,
  );
  const { answer, notes } = await ask(context, {
    text: asked.text,
    history,
    audience: threadAudience(context, conversation),
  });

  const isGood = answer.outcome.kind === "answered" && answer.outcome.confident;
  // A reply to the question as it was before an edit must not be left standing.
  if (duty === "must" || isGood || (await reply.exists())) {
    await reply.show(answerCard(answer, { notes: [...fileNotes, ...notes], inThread: true }));
  }
}

/** What was said before the message: its thread, and the message that it replies to. */
async function threadBefore(message: MessageEvent, { platform }: Context): Promise<ThreadMessage[]> {
  const { repliesTo } = message;
  // In a DM there is nobody else, and the bot's own records tell all.
  const inThread = message.thread && message.thread !== message.channel;
  const thread = await (inThread ? platform.readThread(message) : Promise.resolve([])).catch((error) => {
    // A question that stands by itself can be answered without the thread.
    if (error instanceof KbError && error.code === "forbidden" && (repliesTo || !onlyPoints(message.text))) return [];
    throw error;
  });
  const before = thread.filter(({ id, at }) => at <= message.at && id !== message.id);
  return repliesTo && !before.some(({ id }) => id === repliesTo.id) ? [repliesTo, ...before] : before;
}

function dutyTo(message: MessageEvent, thread: ThreadMessage[], exchanges: Exchange[]): Duty {
  if (message.to === "bot") return "must";
  if (!message.thread) return "may";
  const previousSpeaker = thread.findLast(({ user }) => user !== message.user);
  if (previousSpeaker && previousSpeaker.author !== "this-bot") return "must-not";
  const own = exchanges.filter((exchange) => exchange.message.user === message.user);
  if (own.length === 0) return asksSomething(message.text) ? "may" : "must-not";
  return asksSomething(message.text) || exchanges.at(-1)?.clarifies ? "must" : "must-not";
}

/** What "can you answer this?" means: the message replied to, else the thread's latest question or latest words. */
function pointedAt({ repliesTo }: MessageEvent, thread: ThreadMessage[]): ChatMessage | undefined {
  if (repliesTo?.text && repliesTo.author !== "this-bot") return repliesTo;
  const said = thread.filter(({ author, text }) => author !== "this-bot" && !onlyPoints(text));
  if (
    said.length === 0 &&
    thread.some(({ author, text, files }) => author === "person" && !text && files.length === 0)
  ) {
    throw new KbError(
      "forbidden",
      "I'm not allowed to read the other messages here. Put the question in your message to me.",
    );
  }
  return said.findLast(({ text }) => asksSomething(text)) ?? said.at(-1);
}
