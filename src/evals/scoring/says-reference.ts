import { languageOf } from "../../text/language.ts";
import { sameDate } from "../../verify/facts/dates.ts";
import { keysOf, shareIn } from "../../verify/facts/keys.ts";
import { bearsOut } from "../../verify/facts/quantities.ts";
import { contradicts } from "../../verify/free-checks.ts";
import { groundsOf } from "../../verify/grounds.ts";
import { statement } from "../../verify/statement.ts";

const ENOUGH_WORDS = 0.5;

export const isYesOrNo = (reference: string): boolean =>
  /^[^\p{L}\p{N}]*(?:yes|no|true|false)[^\p{L}\p{N}]*$/iu.test(reference);

/**
 * Stands in for a judge. The answer must not contradict the reference, and must have its figures and dates or, where it
 * has none, half of the words that it adds to the question. Nothing for a reference such as "Yes", which words can't tell.
 */
export function saysReference(answer: string, reference: string, question: string): boolean | undefined {
  if (isYesOrNo(reference)) return undefined;
  const language = languageOf(`${question} ${reference}`);
  const [said, wanted] = [statement(answer, language), statement(reference, language)];
  const asked = new Set(keysOf(question, language));
  const news = [...wanted.keys].filter((key) => !asked.has(key));
  const figures = wanted.quantities.filter(({ text }) => !/^(?:an?|each|every|per)\b/i.test(text));
  const details = [
    ...figures.map((figure) => said.quantities.some((other) => bearsOut(other, figure))),
    ...wanted.dates.map((date) => said.dates.some((other) => sameDate(other, date))),
  ];
  const words = news.length > 0 ? news : [...wanted.keys];
  if (details.length + words.length === 0) return undefined;
  const isThere = details.length > 0 ? details.every(Boolean) : shareIn(words, said.keys) >= ENOUGH_WORDS;
  return isThere && !contradicts(reference, groundsOf([{ text: answer }]));
}
