// What a message wants, as far as its wording tells.
import type { ChatMessage } from "../events.ts";

const QUESTION_WORD = /^(who|whom|whose|what|when|where|why|how|which)\b/i;
const INVERSION =
  /^(is|are|was|were|do|does|did|can|could|should|will|would|may|must|has|have|and (for|in|if|what|how))\s/i;
const REQUEST = /^(please |pls )?(tell me|show me|give me|list|explain|summari[sz]e|compare)\b/i;
const PLEASANTRY =
  /^((ok|okay|great|perfect|cool|nice|many|got it|lol|really|huh|right|thanks|thank you|thx|ty|a lot|so much)( |$))*$/;
const POINTING_WORDS = new Set(
  `a about above an answer any anything at can could do give have hello help here hey hi idea ideas it know look me on one
  out please pls question take that the their his her think this thoughts to us what will with would you`.split(/\s+/),
);
// Thanks and pointing are short. The limit also keeps these patterns off long text.
const SHORT = 100;

/** A short message's words, without emoji, which Slack writes as `:name:`. Nothing for a long one. */
function wordsOf(text: string): string[] | undefined {
  return text.length > SHORT ? undefined : (text.replace(/:[\w+-]+:/g, " ").match(/[\p{L}\p{N}'’]+/gu) ?? []);
}

/** Whether it only thanks or agrees, in words or in emoji. */
export function isPleasantry(text: string): boolean {
  const words = wordsOf(text);
  return words !== undefined && PLEASANTRY.test(words.join(" ").toLowerCase()) && !/^[\s?^.]*$/.test(text);
}

/** `maybe` when it only begins like a question, as "when I get back I'll file it" does too. */
export function asksSomething(text: string): "yes" | "maybe" | undefined {
  // The question mark in a link's query string asks nothing.
  const said = text.replace(/https?:\/\/\S+/g, "").trim();
  if (isPleasantry(said)) return undefined;
  if (/[?？¿؟]/.test(said) || REQUEST.test(said)) return "yes";
  return QUESTION_WORD.test(said) || INVERSION.test(said) ? "maybe" : undefined;
}

/** Whether it says enough to be someone's turn in a talk, which "+1" and "same here" don't. */
export function saysSomething(text: string): boolean {
  return asksSomething(text) !== undefined || (wordsOf(text)?.length ?? SHORT) > 3;
}

/** Whether it only points at something else that was said, as "can you answer this?" and "^" do. */
export function onlyPoints(text: string): boolean {
  const words = wordsOf(text.replace(/\S+['’]s question/i, "question"));
  // "What do you think?" points. "What do you know about?" asks about the bot, and "what about IT?" about a department.
  if (!words || words.includes("IT") || /^what\b.* (know|help|answer|have|do)( about| with)?$/i.test(words.join(" ")))
    return false;
  return words.every((word) => POINTING_WORDS.has(word.toLowerCase()));
}

export function asksForHelp(text: string): boolean {
  return /^(help|hi|hello|hey)?$/i.test(wordsOf(text)?.join(" ") ?? text);
}

/** "ingest these" and "can you ingest these?" with files attached, but not a question about it, or "don't ingest". */
export function asksToIngest({ text, files }: Pick<ChatMessage, "text" | "files">): boolean {
  const isAboutIt = (QUESTION_WORD.test(text) || INVERSION.test(text)) && !/^(can|could|will|would) you\b/i.test(text);
  return (
    files.length > 0 &&
    /\bingest\b/i.test(text) &&
    !isAboutIt &&
    !/(n['’]?t|\bnot|\bnever|\bno need to) ingest/i.test(text)
  );
}
