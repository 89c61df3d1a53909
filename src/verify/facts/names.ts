import type { Language } from "../../text/language.ts";
import { keysOf } from "./keys.ts";

export interface Name {
  text: string;
  index: number;
  /** The first word of a sentence has a capital anyway, so it may be no name at all. */
  certain: boolean;
  /** With the capitalised words on either side of it. */
  whole: { text: string; index: number };
  /** The word after it. */
  next: string;
}

const WORD = String.raw`\p{Lu}[\p{L}\p{M}]+`;
const CAPITALISED = new RegExp(String.raw`(?<![\p{L}\p{N}])${WORD}(?: ${WORD}){0,3}`, "gu");
const STARTS_CLAUSE = /(?:[:.!?|•—–-] |["“‘(])$/u;
// Plurals, the endings of abstract nouns, verbs and adverbs, and words for people in general.
const ORDINARY = /(?:[^aiou]s|ing|ed|ly|ion|ment|[ae]nce|ity|age|al|ure|ive|ful|one|body|^staff|^people)$/i;
const AFTER_A_VERB = /^(?:|the|an?|your|it|them|all|to|for|with|up|on|\w+ing)$/;
const ADDRESS =
  /\bhttps?:\/\/[^\s<>"'`)\]]+|\bwww\.[^\s<>"'`)\]]+|(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+|(?<![\w&])#[a-z][\w-]+/gi;

/** The words of a sentence that look like names of people, places, products or organisations. */
export function namesIn(sentence: string, language: Language): Name[] {
  const text = sentence.replace(ADDRESS, (address) => "_".repeat(address.length));
  const first = text.search(/[\p{L}\p{N}]/u);
  const words = [...text.matchAll(CAPITALISED)].flatMap(({ 0: run, index }) =>
    [...run.matchAll(/\S+/g)].map((word) => ({
      word: word[0],
      index: index + word.index,
      whole: { text: run, index },
    })),
  );
  return words.flatMap(({ word, index, whole }) => {
    const opens = index === first || STARTS_CLAUSE.test(text.slice(Math.max(0, index - 2), index));
    const certain = !opens || /.\p{Lu}/u.test(word);
    const next = /^(?:['’]s)? ?(\p{L}*)/u.exec(text.slice(index + word.length, index + word.length + 30))?.[1] ?? "";
    const ordinary = !certain && (ORDINARY.test(word) || AFTER_A_VERB.test(next));
    return ordinary || keysOf(word, language).length === 0 ? [] : { text: word, index, whole, certain, next };
  });
}

/** Links, e-mail addresses and channels, which are right only when they are exact. */
export function addressesIn(text: string): string[] {
  return (text.match(ADDRESS) ?? []).map((address) => address.replace(/[.,;:!?/]{1,4}$/, ""));
}

/** The first letters of a text's capitalised words, in which `US` is found when the text says `United States`. */
export function initialsOf(text: string): string {
  return (text.match(/(?<!\p{L})\p{Lu}/gu) ?? []).join("");
}
