import { TEAM_COLLECTION } from "../../access/collections.ts";
import { KbError } from "../../errors.ts";
import { addAttachments, addFiles } from "../adding.ts";
import { threadAudience } from "../audiences.ts";
import { answerCard } from "../cards/answer-card.ts";
import { notice } from "../cards/card.ts";
import { sourceLinks } from "../cards/source-links.ts";
import { helpCard } from "../commands/commands.ts";
import type { Context } from "../context.ts";
import type { ChatMessage, MessageEvent, ThreadMessage } from "../events.ts";
import { conversationKey } from "../keys.ts";
import { takeAllowance, useAllowance } from "../limits.ts";
import { ask } from "./ask.ts";
import { type Exchange, exchangesBefore, toHistory } from "./conversation.ts";
import { dutyTo } from "./duty.ts";
import { asksForHelp, asksSomething, asksToIngest, isPleasantry, onlyPoints } from "./intent.ts";

/** A message, and what was said before it. */
interface Talk {
  message: MessageEvent;
  conversation: string;
  thread: ThreadMessage[];
  exchanges: Exchange[];
}

export async function onMessage(message: MessageEvent, context: Context): Promise<void> {
  const { app, platform } = context;
  if (message.withheld) throw new KbError("forbidden", message.withheld);
  if (message.to === "bot" && asksToIngest(message)) return ingestAttached(message, context);

  const conversation = conversationKey(platform, message);
  const [thread, exchanges] = await Promise.all([
    threadBefore(message, context),
    exchangesBefore(app.db, conversation, message),
  ]);
  const talk = { message, conversation, thread, exchanges };
  const duty = dutyTo(message, thread, exchanges);
  if (duty === "must-not") return context.discard();
  if (duty === "may") return volunteer(talk, context);
  if (message.to === "bot") return respond(talk, context);

  // Only now is it known that a follow-up is for the bot, so this is where it gets its sign of life.
  const mark = (busy: boolean): Promise<void> => platform.markBusy(message, busy).catch(() => {});
  await mark(true);
  await respond(talk, context).finally(() => mark(false));
}

function ingestAttached(message: MessageEvent, context: Context): Promise<void> {
  const collection = /\bcollection:(.*)/i.exec(message.text)?.[1]?.trim().toLowerCase();
  // The reply is in the thread, where it could tell others which collections there are, and what they hold.
  if (collection !== undefined && (collection !== TEAM_COLLECTION || context.room.outsiders)) {
    throw new KbError("usage", "To choose that collection, use /kb ingest.");
  }
  return addFiles(context, { files: message.files, collection }, context.replyTo(message).show);
}

async function respond(talk: Talk, context: Context): Promise<void> {
  const { message, conversation } = talk;
  const reply = context.replyTo(message);
  const isBare = message.files.length === 0;
  if (isBare && isPleasantry(message.text)) return reply.show(notice("Glad to help."));
  const asked = (isBare && onlyPoints(message.text) && pointedAt(talk, context)) || message;
  if (asksForHelp(asked.text) && asked.files.length === 0) return reply.show(helpCard(context));

  await useAllowance(context, "question");
  const fileNotes = await addAttachments(context, conversation, asked.files);
  if (!asked.text) return reply.show(notice(fileNotes.join(" ") || "I have read it. What would you like to know?"));
  const { answer, notes } = await askIn(talk, asked, context);
  const links = sourceLinks(context.app.config, answer.id);
  await reply.show(answerCard(answer, { notes: [...fileNotes, ...notes], inThread: true, links }));
}

/** Speaks only with a well-supported answer. It has an allowance of its own, so as not to use up the person's. */
async function volunteer(talk: Talk, context: Context): Promise<void> {
  const { message } = talk;
  if (onlyPoints(message.text) || !(await takeAllowance(context, "overheard"))) return context.discard();
  const { answer, notes } = await askIn(talk, message, context);
  const reply = context.replyTo(message);
  const isGood = answer.outcome.kind === "answered" && answer.outcome.confident;
  const links = sourceLinks(context.app.config, answer.id);
  // A reply to the question as it was before an edit must not be left standing.
  if (isGood || (await reply.exists())) await reply.show(answerCard(answer, { notes, inThread: true, links }));
}

function askIn(
  { conversation, thread, exchanges }: Talk,
  asked: ChatMessage,
  context: Context,
): ReturnType<typeof ask> {
  const history = toHistory(
    thread.filter(({ id }) => id !== asked.id),
    exchanges,
  );
  return ask(context, { text: asked.text, history, audience: threadAudience(context, conversation) });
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

/** What "can you answer this?" means: the message replied to, else the thread's latest question or latest words. */
function pointedAt({ message, thread }: Talk, { platform }: Context): ChatMessage | undefined {
  const { repliesTo, text } = message;
  if (text && asksForHelp(text) && /\p{L}/u.test(text)) return undefined;
  if (repliesTo?.text && repliesTo.author !== "this-bot") return repliesTo;
  const others = thread.filter(({ author }) => author !== "this-bot");
  const said = others.filter((earlier) => !onlyPoints(earlier.text));
  if (said.length === 0 && others.length > 0 && platform.deafness?.()) {
    throw new KbError(
      "forbidden",
      "I'm not allowed to read the other messages here. Put the question in your message to me.",
    );
  }
  return said.findLast((earlier) => asksSomething(earlier.text)) ?? said.at(-1);
}
