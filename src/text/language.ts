import { FUNCTION_WORDS } from "./function-words.ts";
import { words } from "./words.ts";

export type Language = keyof typeof FUNCTION_WORDS;

const LISTS = new Map(
  Object.entries(FUNCTION_WORDS).map(([language, list]) => [language as Language, new Set(list.split(/\s+/))]),
);
const SAMPLE_CHARACTERS = 4_000;
// Running text is about 40% function words. Far fewer are chance: "de" in a name, "e" in a formula.
const LEAST_SHARE = 0.1;

export function isFunctionWord(word: string, language: Language): boolean {
  return LISTS.get(language)?.has(word) ?? false;
}

/** The language whose function words `text` uses most. It is `usual` unless another clearly has more. */
export function languageOf(text: string, usual: Language = "english"): Language {
  const sample = words(text.slice(0, SAMPLE_CHARACTERS)).filter((word) => /^\p{L}/u.test(word));
  // Capitals are acronyms, and a lone Latin letter is as often a label as a word.
  const telling = sample.filter((word) => !/^(?:\p{Lu}{2,}|[a-zA-Z])$/u.test(word)).map((word) => word.toLowerCase());
  const usedOf = (language: Language): string[] => telling.filter((word) => isFunctionWord(word, language));

  let best = { language: usual, count: usedOf(usual).length };
  for (const language of LISTS.keys()) {
    const used = usedOf(language);
    const own = used.filter((word) => !isFunctionWord(word, usual));
    const varied = new Set(own).size > 1 || own.some((word) => /[^a-z]/.test(word) || word.length > 3);
    if (varied && used.length > best.count && used.length >= sample.length * LEAST_SHARE) {
      best = { language, count: used.length };
    }
  }
  return best.language;
}

export function isLatinScript(text: string): boolean {
  const count = (pattern: RegExp): number => text.slice(0, SAMPLE_CHARACTERS).match(pattern)?.length ?? 0;
  return count(/\p{sc=Latin}/gu) * 2 >= count(/\p{L}/gu);
}

/** Whether a model that knows only English can be trusted with `text`. */
export function isEnglish(text: string, usual: Language = "english"): boolean {
  return isLatinScript(text) && languageOf(text, usual) === "english";
}
