import { isFunctionWord, type Language, languageOf } from "./language.ts";
import { stem } from "./stem.ts";
import { words } from "./words.ts";

const LONGEST_WORD = 40;

/** The words of `text` that carry meaning, as they are written. */
export function contentWords(text: string, language: Language): string[] {
  // "IT" and "US" are names, unless everything is in capitals.
  const capitalsTell = /\p{Ll}/u.test(text);
  return words(text).filter(
    (word) =>
      word.length <= LONGEST_WORD &&
      ((capitalsTell && /^(?:IT|US|WHO|AM|OR)$/.test(word)) || !isFunctionWord(word.toLowerCase(), language)),
  );
}

/** The form in which a word is indexed. */
export function termOf(word: string, language: Language): string {
  return /^\p{N}/u.test(word) ? word.replaceAll(",", "") : stem(word.toLowerCase(), language);
}

/** The words of `text` that carry meaning, as they are indexed. To compare two texts, give both the same language. */
export function terms(text: string, language: Language = languageOf(text)): string[] {
  return contentWords(text, language).map((word) => termOf(word, language));
}
