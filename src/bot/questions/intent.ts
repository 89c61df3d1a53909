// What a message wants, as far as its wording tells.
import type { ChatMessage } from "../events.ts";

const QUESTION_WORD = /^(who|whom|whose|what|what's|when|where|why|how|which)\b/i;
const REQUEST =
  /^(please|pls|tell me|show me|give me|list|explain|summari[sz]e|compare|and (for|in|if|what|how)|does any(one|body))\b/i;
const PLEASANTRY = /^(thanks|thank you|thx|ty|ok|okay|cool|great|nice|got it|lol|really|huh|right)\W*$/i;
const POINTING_WORDS = new Set(
  `a about above an answer any anything can could do give have hello help here hey hi idea ideas it know look me on one
  out please pls question take that the think this thoughts to us what will with would you at`.split(/\s+/),
);

export function asksSomething(text: string): boolean {
  // The question mark in a link's query string asks nothing.
  const words = text.replace(/https?:\/\/\S+/g, "").trim();
  return !PLEASANTRY.test(words) && (/[?？¿؟]/.test(words) || QUESTION_WORD.test(words) || REQUEST.test(words));
}

export function isThanks(text: string): boolean {
  return /^((ok|okay|great|perfect|cool|many),? )?(thanks|thank you|thx|ty)( a lot| so much)?[^\p{L}\p{N}]*$/iu.test(
    text,
  );
}

/** Whether it only points at something else that was said, as "can you answer this?" and "^" do. */
export function onlyPoints(text: string): boolean {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  // "What do you think?" points, but "what do you know about?" asks about the bot.
  return (
    words.every((word) => POINTING_WORDS.has(word)) &&
    !/^what\b.*\b(know|help|answer|have|do)\b\W*(about|with)?\W*$/i.test(text)
  );
}

export function asksForHelp(text: string): boolean {
  return /^(help|hi|hello|hey)?[^\p{L}\p{N}]*$/iu.test(text);
}

/** "ingest these" with files attached, but not "how do we ingest these?". */
export function asksToIngest({ text, files }: ChatMessage): boolean {
  return files.length > 0 && /\bingest\b/i.test(text) && !QUESTION_WORD.test(text);
}
