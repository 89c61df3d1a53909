import { isAmong, termSet } from "../../search/coverage.ts";
import type { Interpretation, Keyword } from "../../search/interpret.ts";
import { type Hit, searchableText } from "../../search/passage.ts";
import { sentences } from "../../text/sentences.ts";
import { words } from "../../text/words.ts";

const YEAR = /^(?:1\d|20)\d\d$/;
// "Purchases over $75" answers a question about $40.
const RANGE =
  /\b(?:over|under|above|below|up to|(?:more|less|fewer|longer|shorter) than|at (?:least|most)|or (?:more|less)|exceed\w*|maximum|minimum|within|after|per|every|each|between|limit\w*|cap\w*)\b|[<>≤≥]|\d\+/i;
// Only in a question that asks "which", "who" or the like. "Can't I…?" expects a positive sentence.
const ASKS_WHAT_IS_NOT =
  /\b(?:what|which|who|whom|where|when|why|how)\b[^,;]*?(?:\b(?:not|never|no longer|cannot)\b|n['’]t\b)(?! (?:sure|know))/i;
const DENIES =
  /\b(?:not|no|never|cannot|without|neither|nor|none|except|only|unless|rather|instead|(?:exclud|prohibit|forbid|bann|refus|fail|lack|avoid|prevent|reject|den[iy]|un|non)\w*)\b|n['’]t\b/i;

/** The sentence that asks, without those that only give the asker's circumstances. */
function askingPart(text: string): string {
  const all = sentences(text.replace(/(?<=\p{Ll}{3}[.!] )\p{Ll}/gu, (letter) => letter.toUpperCase()));
  return all.findLast((sentence) => /[?？]$/.test(sentence)) ?? all.at(-1) ?? "";
}

/** Capitals mark names, unless they mark every noun, as in German, or every word, as in a title. */
function namesIn(asking: string, { language }: Interpretation): string[] {
  const rest = words(asking).slice(1);
  if (!rest.some((word) => /^\p{Ll}/u.test(word))) return [];
  return rest.filter((word) => (language === "german" ? /^\p{Lu}{2,}$/u : /^\p{Lu}./u).test(word));
}

/** The names and numbers that the question turns on, and that the evidence doesn't have. */
export function missingSpecifics(question: Interpretation, quoted: Hit, others: Hit[]): string[] {
  const asking = askingPart(question.text);
  const termsOf = (hit: Hit): Set<string> => termSet(searchableText(hit.document, hit), hit.language);
  const inPassage = termsOf(quoted);
  // A document names its subject once, and then goes on about it for several passages.
  const inDocument = [inPassage, ...others.filter(({ documentId }) => documentId === quoted.documentId).map(termsOf)];

  const [names, asked] = [namesIn(asking, question), words(asking)];
  const isMissing = (keyword: Keyword): boolean => {
    const { word } = keyword;
    if (names.includes(word)) return !inDocument.some((present) => isAmong(keyword, present));
    if (!/^\d/.test(word) || !asked.includes(word) || isAmong(keyword, inPassage)) return false;
    return YEAR.test(word)
      ? /\b(?:1\d|20)\d\d\b/.test(searchableText(quoted.document, quoted))
      : !isSpelt(word, inPassage) && !RANGE.test(quoted.text);
  };
  const missing = question.keywords.filter(isMissing).map(({ word }) => word);
  // "York" is missing, but the asker wrote "New York".
  const phrases = asking.match(/(?<=\s)\p{Lu}\p{L}*(?: \p{Lu}\p{L}*)+/gu) ?? [];
  return [...new Set(missing.map((word) => phrases.find((phrase) => phrase.split(" ").includes(word)) ?? word))];
}

const SPELT = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth".split(" ");

function isSpelt(number: string, present: Set<string>): boolean {
  const spellings = [SPELT[Number(number)], ORDINALS[Number(number)]].join(" ");
  return [...termSet(spellings, "english")].some((term) => present.has(term));
}

/** Whether the question asks what is not so, and `text` says only what is. */
export function ignoresNegation({ text: question }: Interpretation, text: string): boolean {
  return ASKS_WHAT_IS_NOT.test(askingPart(question)) && !/\bif\b/i.test(question) && !DENIES.test(text);
}
