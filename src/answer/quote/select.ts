import { isAmong, termSet } from "../../search/coverage.ts";
import type { Interpretation } from "../../search/interpret.ts";
import { type Hit, searchableText } from "../../search/passage.ts";
import { connectives, LONGEST_ANSWER, withContext } from "./context.ts";
import { type Excerpt, lengthOf, readingOf } from "./excerpts.ts";
import type { Ranked } from "./rank.ts";

/** Excerpts of one passage, in their order. */
export interface Quotation {
  hit: Hit;
  excerpts: Excerpt[];
}

interface Selection {
  quotations: Quotation[];
  /** Whether they are versions of one statement with different figures, and the question fits them equally. */
  disagree: boolean;
}

const MOST_EXCERPTS = 3;
const MOST_SOURCES = 2;
// How far below the best another excerpt may score. One beside it reads well; one from elsewhere must earn its place.
const MARGIN = { samePassage: 6, otherPassage: 2.5 };
const SAME_STATEMENT = 0.8;
const FIGURES =
  /\d+(?:[.,]\d+)*|\b(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|twenty|thirty)\b/gi;

const figuresOf = ({ text }: Excerpt): string => text.match(FIGURES)?.join(" ").toLowerCase() ?? "";

/** Whether two excerpts of different passages say the same, figures aside. */
function areTwins(a: Excerpt, b: Excerpt): boolean {
  if (a.hit.id === b.hit.id) return false;
  const wordsOf = ({ text, hit }: Excerpt): Set<string> => termSet(text.replace(FIGURES, " "), hit.language);
  const [these, those] = [wordsOf(a), wordsOf(b)];
  const shared = [...these].filter((term) => those.has(term)).length;
  return shared > 0 && shared >= SAME_STATEMENT * Math.max(these.size, those.size);
}

/** The likeliest answer. Of two versions of it, the one that has more of the question: its year, its country, its figure. */
export function bestOf(ranked: Ranked[]): Ranked | undefined {
  const [first] = ranked;
  const versions = ranked.filter((each) => each === first || (first && areTwins(each.excerpt, first.excerpt)));
  return versions.sort((a, b) => b.novelty - a.novelty || b.coverage - a.coverage)[0];
}

/** The best excerpt with those that come near it. The surer it is, the less is added. */
export function select(question: Interpretation, best: Ranked, ranked: Ranked[], sure: boolean): Selection {
  const inContext = ({ excerpt, siblings }: Ranked): Excerpt[] => withContext(excerpt, siblings);
  const rival = ranked.find(
    ({ excerpt, coverage }) =>
      excerpt.hit.documentId !== best.excerpt.hit.documentId &&
      coverage === best.coverage &&
      areTwins(excerpt, best.excerpt) &&
      figuresOf(excerpt) !== figuresOf(best.excerpt),
  );
  if (rival) return { quotations: bySource([best, rival].flatMap(inContext)), disagree: true };

  let chosen = inContext(best);
  let taken = 1;
  for (const next of ranked) {
    const { excerpt, score } = next;
    const margin =
      (excerpt.hit.id === best.excerpt.hit.id ? MARGIN.samePassage : MARGIN.otherPassage) * (sure ? 0.6 : 1);
    const repeats = chosen.some((other) => other === excerpt || areTwins(other, excerpt));
    // A passage with a version of the best excerpt is about another case, and the rest of it is too.
    const otherCase = next.siblings.some((sibling) => areTwins(sibling, best.excerpt));
    if (taken === MOST_EXCERPTS || score < best.score - margin || repeats || otherCase) continue;
    if (next.novelty < best.novelty) continue;
    const widened = [...new Set([...chosen, ...inContext(next)])];
    if (lengthOf(widened) > LONGEST_ANSWER || bySource(widened).length > MOST_SOURCES) continue;
    chosen = widened;
    taken += 1;
  }
  const rest = completion(question, best.excerpt.hit, chosen, ranked);
  const completed = [...new Set([...chosen, ...(rest ? inContext(rest) : [])])];
  if (lengthOf(completed) <= LONGEST_ANSWER) chosen = completed;
  for (const excerpt of connectives(chosen, best.excerpt, best.siblings)) {
    if (!chosen.includes(excerpt) && lengthOf([...chosen, excerpt]) <= LONGEST_ANSWER) chosen.push(excerpt);
  }
  return { quotations: bySource(chosen), disagree: false };
}

/** The best excerpt of `hit` with a word of the question that `chosen` leaves unanswered. */
function completion({ keywords }: Interpretation, hit: Hit, chosen: Excerpt[], ranked: Ranked[]): Ranked | undefined {
  const text = chosen.map(readingOf).join("\n");
  const said = termSet(searchableText(hit.document, { ...hit, text }), hit.language);
  const open = keywords.filter((keyword) => keyword.weight === 1 && !isAmong(keyword, said));
  if (open.length === 0) return undefined;
  return ranked.find(({ excerpt }) => {
    if (excerpt.hit !== hit) return false;
    const present = termSet(excerpt.text, hit.language);
    return open.some((keyword) => isAmong(keyword, present));
  });
}

function bySource(excerpts: Excerpt[]): Quotation[] {
  return [...new Set(excerpts.map(({ hit }) => hit))].map((hit) => ({
    hit,
    excerpts: excerpts.filter((excerpt) => excerpt.hit === hit).sort((a, b) => a.place - b.place),
  }));
}
