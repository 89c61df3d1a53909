import type { Interpretation } from "../../search/interpret.ts";
import { searchableText } from "../../search/passage.ts";
import { isFunctionWord } from "../../text/language.ts";
import { termOf } from "../../text/terms.ts";
import { words } from "../../text/words.ts";
import type { Excerpt } from "./excerpts.ts";
import { areOpposites, isOpenQuestion, withoutIdioms } from "./opposites.ts";

const ORDINAL = /^(?:first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)$/i;
/** As in "Plan B" and "Tier III". A lone "I" is far more often the asker. */
const LABEL = /^(?!I$)(?:\p{Lu}|[IVX]{2,5})$/u;
// "The first and second interviews" has both.
const NEAR_WORDS = 3;

const isSame = (a: string, b = ""): boolean => termOf(a, "english") === termOf(b, "english");

/**
 * The question's phrases, such as "Plan B" or "first interview", for which the excerpt has "Plan C" or "second
 * interview", and which its passage nowhere has. The reranker takes the one for the other.
 */
export function mistakenPhrases({ text, language }: Interpretation, { hit, text: excerpt }: Excerpt): string[] {
  if (language !== "english") return [];
  const [asked = [], said = []] = [text, excerpt].map((each) => words(withoutIdioms(each)));
  const passage = words(searchableText(hit.document, hit));
  const unasked = (other: string): boolean => !asked.some((word) => isSame(word, other));

  /** `noun` is one word after `word`, or one before it. */
  function isReplaced(word: string, noun: string, offset: 1 | -1): boolean {
    const series = offset === 1 ? ORDINAL : LABEL;
    // "The office opens at 8 and closes at 6" gives both ends.
    const lacksThisEnd = isOpenQuestion(text) && !said.some((each) => isSame(word, each));
    const isRival = (other: string): boolean =>
      (series.test(word) && series.test(other)) || (lacksThisEnd && areOpposites(word, other));
    return (
      !isFunctionWord(noun.toLowerCase(), language) &&
      said.some((other, at) => isRival(other) && isSame(noun, said[at + offset]) && unasked(other)) &&
      !standTogether(word, noun, passage)
    );
  }

  return asked
    .slice(1)
    .map((second, i): [string, string] => [asked[i] ?? "", second])
    .filter(([first, second]) => isReplaced(first, second, 1) || isReplaced(second, first, -1))
    .map((pair) => pair.join(" "));
}

function standTogether(word: string, noun: string, text: string[]): boolean {
  const around = (at: number): string[] => text.slice(Math.max(0, at - NEAR_WORDS), at + NEAR_WORDS + 1);
  // The article is no label.
  const isWord = (each: string): boolean => (LABEL.test(word) ? each === word : isSame(word, each));
  return text.some((each, at) => isWord(each) && around(at).some((other) => isSame(noun, other)));
}
