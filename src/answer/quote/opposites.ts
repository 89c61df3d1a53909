import { termSet } from "../../search/coverage.ts";
import type { Interpretation } from "../../search/interpret.ts";
import { searchableText } from "../../search/passage.ts";
import { termOf } from "../../text/terms.ts";
import type { Excerpt } from "./excerpts.ts";

// The reranker sees that such words belong together, and scores "the maximum is 9" as the answer to "the minimum?".
const OPPOSITES = `minimum min/maximum max,smallest/largest biggest,lowest/highest,shortest/longest,youngest/oldest,
  earliest first/latest last final,least fewest/most,cheapest/dearest,best/worst,before prior/after,above/below,
  increase rise/decrease decline reduce,open/close shut,start begin/end finish stop,arrive arrival/depart departure,
  import/export,upload/download,enable/disable,include/exclude,internal/external,inside/outside,buy/sell,win/lose,
  accept approve/reject,attack/defend,male men/female women,north northern/south southern,east eastern/west western,
  upper/lower,early/late,summer/winter,born birth/die death,public/private,domestic/foreign international`
  .split(",")
  .map((pair) => pair.split("/").map((side) => [...termSet(side, "english")]))
  .flatMap(([one = [], other = []]) => [
    { asked: one, said: other },
    { asked: other, said: one },
  ]);
const NEGATING_PREFIX = /^(?:un|dis|non)(?=\p{L}{4})/u;
// Idioms, in which the word has lost its opposite.
const IDIOM =
  /\bend(?:s|ed|ing)? up\b|\bas (?:early|late) as\b|\bat (?:least|most|best|worst)\b|\bclose to\b|\blook\w* after\b/gi;

export const withoutIdioms = (text: string): string => text.replace(IDIOM, " ");

/** Only these are refused for an opposite: "Is it open?" is well answered by "it is closed". */
export const isOpenQuestion = (text: string): boolean => /\b(?:what|which|who|whom|where|when|why|how)\b/i.test(text);

export function areOpposites(word: string, other: string): boolean {
  const [one, two] = [termOf(word, "english"), termOf(other, "english")];
  return OPPOSITES.some(({ asked, said }) => asked.includes(one) && said.includes(two));
}

/** Whether the excerpt has the opposite of a word of the question, and its passage nowhere has that word. */
export function saysTheOpposite(
  { text, keywords, language }: Interpretation,
  { hit, text: excerpt }: Excerpt,
): boolean {
  if (language !== "english" || !isOpenQuestion(text)) return false;
  const [inExcerpt, inPassage] = [excerpt, searchableText(hit.document, hit)].map((each) => termSet(each, language));
  const literal = termSet(withoutIdioms(text), language);
  const wanted = keywords.flatMap(({ terms }) => terms).filter((term) => literal.has(term));
  const negated = wanted
    .filter((term) => NEGATING_PREFIX.test(term))
    .map((term) => ({ asked: [term], said: [term.replace(NEGATING_PREFIX, "")] }));
  return [...OPPOSITES, ...negated].some(
    ({ asked, said }) =>
      asked.some((term) => wanted.includes(term)) &&
      !asked.some((term) => inPassage?.has(term)) &&
      said.some((term) => inExcerpt?.has(term) && !wanted.includes(term)),
  );
}
