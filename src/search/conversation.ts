import { isFunctionWord, type Language } from "../text/language.ts";
import { contentWords } from "../text/terms.ts";
import { words } from "../text/words.ts";

const GREETING =
  /^(?:(?:hi|hey|hello|hiya|ok|okay|thanks|thank you|so|sorry)(?: (?:there|all|team|everyone|folks))?[,.!]+\s*)+/i;
const CARRIES_ON = /^(?:and|but|also|or|then|what about|how about|what if|same for|und|y|et|e|en|а|и)\s|呢[?？]?$/iu;
const ASKS_ANEW = /\b(?:how|what|when|where|who|why|which|is|are|do|does|can)\b/i;
const POINTS_BACK = new Set(
  `it its that this these those they them their he she him her his ones same else
  dafür davon dazu damit eso esto ello cela ça это этого он она они 它 这个 那个`.split(/\s+/),
);
// What people say when they call someone into a thread.
const NO_SUBJECT =
  /^(?:know|help|answer|idea|ideas|true|right|correct|thoughts|please|tell|more|explain|check|think)$/i;
const MOST_WORDS_OF_A_FOLLOW_UP = 3;
const LONGEST_TURN = 300;

export function withoutGreeting(text: string): string {
  return text.replace(GREETING, "") || text;
}

/** Whether `text` says what it is about. "Can you help with this?" doesn't. */
export function hasSubject(text: string, language: Language): boolean {
  return contentWords(text, language).some((word) => !NO_SUBJECT.test(word));
}

/** Whether `text` asks the last question again, of something else: "what about contractors?". */
export function changesSubject(text: string): boolean {
  return CARRIES_ON.test(text) && !ASKS_ANEW.test(text.replace(CARRIES_ON, ""));
}

/** Whether `text` leans on what was said before it: "and for dental?", "how long does it last?", "when?". */
export function isFollowUp(text: string, language: Language): boolean {
  const all = words(text).map((word) => word.toLowerCase());
  const content = all.filter((word) => !isFunctionWord(word, language));
  if (!hasSubject(text, language) || CARRIES_ON.test(text)) return true;
  if (all.at(-1) === "one" && content.length <= 2) return true;
  // In "is it ok to…" and "is it true that…" the word points at nothing.
  const pointer = all.findIndex(
    (word, i) => POINTS_BACK.has(word) && !(word === "it" && /^(?:to|that|if)$/.test(all[i + 2] ?? "")),
  );
  if (pointer < 0) return false;
  // So early in the question, there is nothing in it yet to point at.
  const early = pointer < 3 && /^(?:it|its|they|them|their|he|she|his|her|those)$/.test(all[pointer] ?? "");
  return early || content.length <= MOST_WORDS_OF_A_FOLLOW_UP;
}

/** What the conversation is about: its last turn, behind the one that began the subject if it is a follow-up itself. */
export function subjectOf(earlier: string[], language: Language): string {
  const turns = earlier.map((turn) => withoutGreeting(turn.trim())).filter((turn) => hasSubject(turn, language));
  const start = turns.findLast((turn) => !isFollowUp(turn, language));
  return [...new Set([start, turns.at(-1)])].flatMap((turn) => turn?.slice(-LONGEST_TURN) ?? []).join(" ");
}
