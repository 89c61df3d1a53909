import { changesSubject } from "../../search/conversation.ts";
import { isAmong, termSet } from "../../search/coverage.ts";
import type { Interpretation, Keyword } from "../../search/interpret.ts";
import { type Hit, searchableText } from "../../search/passage.ts";
import { sentences } from "../../text/sentences.ts";
import { words } from "../../text/words.ts";

const LEAST_SHARED_LETTERS = 4;
const YEAR = /^(?:1\d|20)\d\d$/;
// "Purchases over $75" answers a question about $40.
const RANGE =
  /(?:\b(?:over|under|above|below|up to|than|at least|at most|exceed\w*|maximum|minimum|within|limit\w*|capped)\b|[<>≤≥])[^.\d]{0,12}\d|\d\+|\bor (?:more|less|longer|fewer)\b|\b(?:per|every|each) (?:hour|day|night|week|month|year|mile|km|person)/i;
const ASKS = String.raw`\b(?:what|which|who|whom|whose|where|when|why|how)\b`;
const NOT = String.raw`(?:\b(?:not|never|no longer|cannot)\b|n['’]t\b)(?! (?:sure|know))`;
// Only in a question that asks "which", "who" or the like, first or last. "Can't I…?" expects a positive sentence.
const ASKS_WHAT_IS_NOT = new RegExp(`${ASKS}[^,;]*?${NOT}|${NOT}[^,;]*? (?:what|whom?|where)\\?$`, "i");
// "Unpaid" denies. "Under", "until", "unit" and "union" don't.
const DENIES =
  /\b(?:not|no|never|cannot|without|neither|nor|none|except|only|unless|rather|instead|(?:exclud|prohibit|forbid|bann|refus|fail|lack|avoid|prevent|reject|den[iy]|un(?!der|til|i[ofqtv])|non)\w*)\b|n['’]t\b/i;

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

/** The names, numbers or new subject that the question turns on, and that the evidence doesn't have. */
export function missingSpecifics(question: Interpretation, quoted: Hit, shown: string, others: Hit[]): string[] {
  const asking = askingPart(question.text);
  const termsOf = (hit: Hit): Set<string> => termSet(searchableText(hit.document, hit), hit.language);
  const inPassage = termsOf(quoted);
  // A document names its subject once, and then goes on about it for several passages.
  const inDocument = [inPassage, ...others.filter(({ documentId }) => documentId === quoted.documentId).map(termsOf)];

  const own = question.keywords.filter(({ weight }) => weight === 1);
  const isNewSubject = question.standalone !== question.text && changesSubject(question.text);
  if (isNewSubject && !own.some((keyword) => isAmong(keyword, inPassage))) return own.map(({ word }) => word);

  const [names, asked] = [namesIn(asking, question), words(asking)];
  const isMissing = (keyword: Keyword): boolean => {
    const { word } = keyword;
    if (names.includes(word))
      return (
        !inDocument.some((present) => isAmong(keyword, present) || hasLookalike(keyword, present)) &&
        !isSpeltOut(word, quoted.text)
      );
    if (!/^\d/.test(word) || !asked.includes(word) || isAmong(keyword, inPassage)) return false;
    return YEAR.test(word)
      ? /\b(?:1\d|20)\d\d\b/.test(searchableText(quoted.document, quoted))
      : !isSpelt(word, inPassage) && !isShortYear(word, asking, inPassage) && !RANGE.test(shown);
  };
  const missing = own.filter(isMissing).map(({ word }) => word);
  // "York" is missing, but the asker wrote "New York".
  const phrases = asking.match(/(?<=\s)\p{Lu}\p{L}*(?: \p{Lu}\p{L}*)+/gu) ?? [];
  return [...new Set(missing.map((word) => phrases.find((phrase) => phrase.split(" ").includes(word)) ?? word))];
}

/** "Indian" for "India", or a name that is spelt from memory. */
function hasLookalike({ terms: [name = ""] }: Keyword, present: Set<string>): boolean {
  const consonants = (term: string): string => term.charAt(0) + term.slice(1).replace(/[aeiouyh]/g, "");
  return [...present].some((term) => {
    const shared = Math.max(LEAST_SHARED_LETTERS, Math.min(term.length, name.length) - 1);
    if (term.length < shared || name.length < shared) return false;
    return (
      term.startsWith(name.slice(0, shared)) || (shared > LEAST_SHARED_LETTERS && consonants(term) === consonants(name))
    );
  });
}

/** "US" for "United States". */
function isSpeltOut(name: string, text: string): boolean {
  const initials = text.match(/\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)+|(?:\p{Lu}\.){2,}/gu) ?? [];
  return initials.some((phrase) => phrase.replace(/\P{Lu}/gu, "").includes(name));
}

/** The "26" of "2025/26", "FY26" or "'26", for a year that is present. */
function isShortYear(number: string, question: string, present: Set<string>): boolean {
  const short = question.match(/(?<=\b(?:1\d|20)\d\d[/–-]|\bFY ?|['’])\d\d\b/gi);
  return Boolean(short?.includes(number)) && [...present].some((term) => YEAR.test(term) && term.endsWith(number));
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
