import type { MessageEvent, ThreadMessage } from "../events.ts";
import type { Exchange } from "./conversation.ts";
import { asksSomething, saysSomething } from "./intent.ts";

/** How sure the bot is that a message is for it: it must reply, it may if it has a good answer, or it must not. */
export type Duty = "must" | "may" | "must-not";

export function dutyTo(message: MessageEvent, thread: ThreadMessage[], exchanges: Exchange[]): Duty {
  if (message.to === "bot") return "must";
  if (!message.thread) return "may";
  const lastTurn = thread.findLast(
    ({ user, author, text }) => author === "this-bot" || (user !== message.user && saysSomething(text)),
  );
  if (lastTurn && lastTurn.author !== "this-bot") return "must-not";

  const isAsker = exchanges.some(
    ({ message: own, answer }) => own.user === message.user && (own.to === "bot" || answer),
  );
  const asks = asksSomething(message.text);
  if (isAsker && (asks === "yes" || exchanges.at(-1)?.clarifies)) return "must";
  return asks ? "may" : "must-not";
}
