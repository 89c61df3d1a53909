import { type Language, languageOf } from "../text/language.ts";
import { codesIn, contentWords, joinedTerms, termOf } from "../text/terms.ts";
import { type Acronym, findAcronyms } from "./acronyms.ts";
import { hasSubject, isFollowUp, subjectOf, withoutGreeting } from "./conversation.ts";
import { type Corpus, describeCorpus } from "./corpus.ts";
import { countPassages, rarity } from "./keywords.ts";
import type { Scope } from "./scope.ts";
import { correct, mayBeMisspelt } from "./spelling.ts";
import { type SearchDeps, withModel } from "./with-model.ts";

export interface Asked extends Scope {
  text: string;
  /** What people said before it in the conversation, oldest first. */
  earlier?: string[] | undefined;
}

export interface Keyword {
  /** As it was written, or as it was corrected. */
  word: string;
  /** Its term in each language of the documents. */
  terms: string[];
  /** Terms that together say the same: an acronym's long form, or the reverse. */
  synonym: string[];
  /** How many passages have it. */
  count: number;
  rarity: number;
  /** 1 for the question's own words, and less for those that it takes from the conversation. */
  weight: number;
}

/** A question, in the words of the documents that it may be answered from. */
export interface Interpretation {
  /** The question alone, with its typing errors corrected. */
  text: string;
  /** For the models: the same, behind the conversation's subject if it makes no sense alone. */
  standalone: string;
  language: Language;
  keywords: Keyword[];
  /** How much each term counts in keyword search, before its rarity. */
  weights: Map<string, number>;
  /** How many passages have each of those terms. */
  counts: Map<string, number>;
  corpus: Corpus;
}

const EARLIER_WEIGHT = 0.4;
const SYNONYM_WEIGHT = 0.5;

export async function interpret(asked: Asked, deps: SearchDeps): Promise<Interpretation> {
  const corpus = await describeCorpus(deps.db, asked);
  const language = languageOf(asked.text, corpus.languages[0]);
  const own = withoutGreeting(asked.text);
  const subject = subjectOf(asked.earlier ?? [], language);
  const [text, before] = subject && !hasSubject(own, language) ? [subject, ""] : [own, subject];

  const literal = await lookUp(text, before, language, corpus, deps);
  const unknown = literal.keywords.filter(({ word, count, weight }) => weight === 1 && !count && mayBeMisspelt(word));
  const corrected = await withoutTypos(text, unknown, language, corpus, deps);
  return corrected === text ? literal : lookUp(corrected, before, language, corpus, deps);
}

async function withoutTypos(
  text: string,
  unknown: Keyword[],
  language: Language,
  { documents }: Corpus,
  deps: SearchDeps,
): Promise<string> {
  if (unknown.length === 0) return text;
  const words = unknown.map(({ word }) => word);
  // A real word that the documents lack is evidence that they don't answer, and must not become one that they have.
  const real = (await withModel("reranker", deps, (reranker) => reranker.knownWords(words))) ?? [];
  const corrections = await correct(
    deps.db,
    words.filter((word) => !real.includes(word)),
    language,
    documents,
  );
  return text.replace(/\p{L}+/gu, (word) => corrections.get(word) ?? word);
}

async function lookUp(
  text: string,
  before: string,
  language: Language,
  corpus: Corpus,
  { db }: SearchDeps,
): Promise<Interpretation> {
  // A few words seldom show their language, so each is looked for in every language that the documents are in.
  const languages = [...new Set([language, ...corpus.languages])];
  const wordsOf = (source: string, weight: number): Pick<Keyword, "word" | "terms" | "weight">[] => [
    ...contentWords(source, language).map((word) => ({
      word,
      terms: [...new Set(languages.map((each) => termOf(word, each)))],
      weight,
    })),
    ...codesIn(source).map((code) => ({ word: code, terms: [code], weight })),
  ];
  const own = wordsOf(text, 1);
  const all = [...own, ...wordsOf(before, EARLIER_WEIGHT)];
  const words = all.filter(({ terms }, i) => all.findIndex((other) => other.terms[0] === terms[0]) === i);

  const acronyms = (
    await findAcronyms(
      db,
      own.flatMap(({ terms }) => terms),
      corpus.documents,
    )
  ).filter((acronym) => isUsed(acronym, own));
  const weights = new Map([
    ...joinedTerms(text, language).map((term) => [term, SYNONYM_WEIGHT] as const),
    ...acronyms.flatMap(({ shortTerm, longTerms }) =>
      [shortTerm, ...longTerms].map((term) => [term, SYNONYM_WEIGHT] as const),
    ),
    ...words.flatMap(({ terms, weight }) => terms.map((term) => [term, weight] as const)),
  ]);
  const counts = await countPassages(db, [...weights.keys()], corpus.documents);
  const keywords = words
    .map((word) => {
      const count = Math.max(...word.terms.map((term) => counts.get(term) ?? 0));
      return { ...word, synonym: synonymOf(word.terms, acronyms), count, rarity: rarity(count, corpus) };
    })
    // The documents may write "401k" as "401(k)". Its parts are keywords as well.
    .filter(({ word, count }) => count > 0 || codesIn(word).length === 0);

  const standalone = before && isFollowUp(text, language) ? `${before} ${text}` : text;
  return { text, standalone, language, keywords, weights, counts, corpus };
}

/** An acronym is used by its long form's words in their order, or by its short form, unless that is a plain word. */
function isUsed({ short, shortTerm, longTerms }: Acronym, words: Pick<Keyword, "word" | "terms">[]): boolean {
  return words.some(({ word, terms }, at) =>
    terms.includes(shortTerm)
      ? word.replace(/s$/, "").length <= short.length
      : longTerms.every((term, i) => words[at + i]?.terms.includes(term)),
  );
}

function synonymOf(terms: string[], acronyms: Acronym[]): string[] {
  const short = acronyms.find(({ shortTerm }) => terms.includes(shortTerm));
  const long = acronyms.find(({ longTerms }) => longTerms.some((term) => terms.includes(term)));
  return short?.longTerms ?? (long ? [long.shortTerm] : []);
}
