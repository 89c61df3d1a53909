import type { Hit } from "../search/passage.ts";
import { isEnglish, languageOf } from "../text/language.ts";
import { contentWords } from "../text/terms.ts";
import type { Question } from "./question.ts";

const LEANS_ON_EARLIER =
  /^\W*(?:and|but|so|or|also|then|no|yes|ok|what about|how about)\b|\b(?:it|its|they|them|their|this|that|these|those|he|she|him|her|his|there|same|ones?|too|instead|else|former|latter|above|again|mean|meant)\b/i;
const ASKS_FOR_A_DEFINITION =
  /^\W*(?:(?:what|who)(?: is| are|['’]s) (?!the\b|it\b|this\b|that\b|my\b|our\b)|define\b)/i;
/** With fewer words of its own, a question in a thread is seldom whole. */
const WHOLE_QUESTION_WORDS = 4;
const LEADING_HITS = 3;

/** Whether it may need the turns before it to make sense. Only English can be told apart without asking. */
export function isFollowUp({ text, history }: Question): boolean {
  if (history.length === 0) return false;
  return !isEnglish(text) || LEANS_ON_EARLIER.test(text) || contentWords(text, "english").length < WHOLE_QUESTION_WORDS;
}

/** Whether it is in another language than the documents, or so bare that it fits several places in them. */
export function isUnclear({ text, document }: Question, hits: Hit[]): boolean {
  const [best] = hits;
  if (!best) return !isEnglish(text);
  const language = languageOf(best.text);
  if (languageOf(text, language) !== language || isEnglish(text, language) !== isEnglish(best.text)) return true;

  const documents = new Set(hits.slice(0, LEADING_HITS).map(({ documentId }) => documentId));
  return (
    !document && documents.size > 1 && contentWords(text, language).length <= 1 && !ASKS_FOR_A_DEFINITION.test(text)
  );
}
