import type { Hit } from "../search/passage.ts";
import { languageOf } from "../text/language.ts";
import { words } from "../text/words.ts";
import { keysOf } from "../verify/facts/keys.ts";
import type { PassageCitation } from "./outcome.ts";
import type { Question } from "./question.ts";
import { quote } from "./quote/quote.ts";
import type { Work } from "./work.ts";

/** The share of the question's words that a quote needs. A model has already made no answer of it. */
const CLOSE = 0.5;

/** What would have been quoted with no model, if it is on the question's subject. */
export async function closestTo(question: Question, hits: Hit[], work: Work): Promise<PassageCitation | undefined> {
  const quoted = await quote(question, hits, work);
  const closeness = ({ heading = "", quote }: PassageCitation): number =>
    sharedWords(question.text, `${heading}\n${quote}`);
  const [best] = (quoted.kind === "refused" ? [quoted.closest] : quoted.citations)
    .filter((citation) => citation?.kind === "passage")
    .sort((a, b) => closeness(b) - closeness(a));
  return best && closeness(best) >= CLOSE ? { ...best, n: 1 } : undefined;
}

/** A word doesn't count when the one that qualifies it is missing: "active duty" has nothing of "jury duty". */
function sharedWords(question: string, text: string): number {
  const language = languageOf(text);
  const present = new Set(keysOf(text, language));
  const keys = words(question).map((word) => keysOf(word, language)[0]);
  const isMissing = (key: string | undefined): boolean => key !== undefined && !present.has(key);
  const shared = keys.filter((key, i) => key && !isMissing(key) && !isMissing(keys[i - 1]));
  return shared.length / Math.max(1, keys.filter(Boolean).length);
}
