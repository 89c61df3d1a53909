import { languageOf } from "../../text/language.ts";
import { keysOf, shareIn } from "../../verify/facts/keys.ts";
import { type Grounds, groundsOf, nearest } from "../../verify/grounds.ts";
import { statement } from "../../verify/statement.ts";
import type { Evidence } from "./sources.ts";

export type Read = (evidence: Evidence[]) => Grounds;

const NEAR_SENTENCES = 3;
/** The share of a claim's words that a search result must have to be about it. */
const ON_TOPIC = 1 / 3;
/** A claim with fewer words than this, such as "27 days", takes its subject from the question. */
const SELF_CONTAINED = 2;
/** Only sentences with more than this share of the question's words can bear such a claim out. */
const ANSWERING = 1 / 2;
/** A claim of no more words than this, and no figure, needs them all in its source. */
const FEW_WORDS = 3;

/** Reads each text once: every claim is held to the same reference, which may be long. */
export function reader(): Read {
  const known = new Map<string, Grounds>();
  return (evidence) => {
    const key = evidence.flatMap(({ title, text }) => [title, text]).join("\0");
    const grounds = known.get(key) ?? groundsOf(evidence);
    known.set(key, grounds);
    return grounds;
  };
}

/**
 * The part of a search result that is about a claim, if any is. A search finds something for every claim, and the
 * checks take it for granted that a source is to the point.
 */
export function partAbout(claim: string, question: string, found: Evidence, read: Read): Evidence | undefined {
  const { keys, language, sentences, titles } = read([found]);
  const own = new Set(keysOf(claim, language));
  if (own.size >= SELF_CONTAINED) return shareIn(own, keys) > ON_TOPIC ? found : undefined;
  const asked = keysOf(question, language);
  const answering = sentences.filter((sentence) => shareIn(asked, sentence.keys, titles.keys) > ANSWERING);
  return answering.length > 0 ? { ...found, text: answering.map(({ text }) => text).join("\n") } : undefined;
}

/** Whether a claim is a bare "Yes" or "No", which the checks have nothing to compare in. */
export function isBare(claim: string): boolean {
  const { keys, quantities, dates } = statement(claim, languageOf(claim));
  return keys.size + quantities.length + dates.length === 0;
}

/** The checks forgive one word that the source lacks. In "The office has a sauna" that word is the whole claim. */
export function echoes(claim: string, grounds: Grounds): boolean {
  const { keys, quantities, dates } = statement(claim, grounds.language);
  if (quantities.length + dates.length > 0) return true;
  if (keys.size > 0) return keys.size > FEW_WORDS || shareIn(keys, grounds.keys) === 1;
  const spaced = (text: string): string =>
    `${text
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join(" ")} `;
  return grounds.sentences.some(({ text }) => spaced(text).startsWith(spaced(claim)));
}

/** The sentences that are most like a claim, nearest first, each with the text that it stands in. */
export function closestSentences(claim: string, evidence: Evidence[], read: Read): { text: string; from: Evidence }[] {
  return evidence
    .flatMap((from) => {
      const grounds = read([from]);
      const claimed = statement(claim, grounds.language);
      // A paraphrase may share no word with its source.
      const sentences = new Set([...nearest(claimed, grounds), ...grounds.sentences.slice(0, NEAR_SENTENCES)]);
      return [...sentences].map(({ text, keys }) => ({ text, from, share: shareIn(claimed.keys, keys) }));
    })
    .sort((a, b) => b.share - a.share)
    .slice(0, NEAR_SENTENCES);
}
