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

/** Names such as `S3`, `401k` and `3M`, whole and in lower case. `terms` has only their parts, which say less. */
export function codesIn(text: string): string[] {
  return (text.toLowerCase().match(/[a-z\d]+/g) ?? []).filter(
    (run) => run.length <= LONGEST_WORD && /\d/.test(run) && /[a-z]/.test(run),
  );
}

/** The terms of hyphenated words written as one, so that `meet-ups` is found by `meetup` and `e-mail` by `email`. */
export function joinedTerms(text: string, language: Language): string[] {
  return Array.from(text.matchAll(/(?<![\p{L}-])(\p{L}{1,12})-(\p{L}{2,12})(?![\p{L}-])/gu), ([, first, second]) =>
    termOf(`${first}${second}`, language),
  );
}

/** Everything in `text` that a question's word can match. */
export function searchTerms(text: string, language: Language = languageOf(text)): string[] {
  return [...terms(text, language), ...codesIn(text), ...joinedTerms(text, language)];
}
