import type { Embedder } from "../../models/embedders/embedder.ts";
import { similarity } from "../../models/embedders/similarity.ts";
import { contentWords } from "../../text/terms.ts";
import { keysOf } from "../facts/keys.ts";
import { type Comparison, FAULT, type Finding, SUPPORTED } from "../finding.ts";

// The first three were chosen on half of the cases that docs/answers.md describes.
/** With more than this share of its words in the source, a claim's meaning needs no second look. */
const PLAINLY_COVERED = 0.75;
/** What the mean of two things must reach: the share of its words in the source, and the likeness of their meaning. */
const ENOUGH = 0.65;
/** The likeness from which one word can stand for another. */
const SYNONYM = 0.5;
/** Taken for the likeness when there is no model to measure it. */
const USUAL_LIKENESS = 0.7;
const NEXT_TO_NOTHING = 0.25;
/** Short of a fault: an audit may find that an unusual wording is right all the same. */
const MOST_RISK = 0.8;
const NEAR_SENTENCES = 2;
/** A long source has every word somewhere, so only this many sentences on each side of the nearest three count. */
const VICINITY = 15;
const NAMED_WORDS = 8;

/** Enough of a claim's words are in the source, or words that mean the same, and the whole means much the same. */
export async function checkOverlap(comparison: Comparison, embedder: Embedder | undefined): Promise<Finding[]> {
  const { claim, grounds, near, translated } = comparison;
  const closest = (near.length > 0 ? near : grounds.sentences).slice(0, NEAR_SENTENCES).map(({ text }) => text);
  if (translated) {
    const [likeness = 0] = embedder ? await likenesses([claim.text], closest, embedder) : [];
    return [finding(likeness, "It is in another language than its source, so their words can't be compared.")];
  }

  let missing = missingWords(comparison);
  if (missing.length === 0) return [];
  const size = claim.keys.size + claim.quantities.length;
  // One more, so that a single new word doesn't sink a claim of two.
  const covered = (): number => 1 - missing.length / (size + 1);
  if (covered() > PLAINLY_COVERED || claim.keys.size === 1) {
    return [finding(Math.max(covered(), PLAINLY_COVERED), lacks(missing))];
  }

  // The default model knows only English, and finds any two texts in another language alike.
  const meaning = grounds.english ? embedder : undefined;
  const [likeness] = meaning ? await likenesses([claim.text], closest, meaning) : [];
  const overlap = (): number => (covered() + (likeness ?? USUAL_LIKENESS)) / 2;
  if (meaning && overlap() < ENOUGH) missing = await withoutSynonyms(missing, closest, comparison, meaning);

  const found = 1 - missing.length / size;
  const unrelated = missing.length > 1 && found <= NEXT_TO_NOTHING && (likeness ?? 0) < SYNONYM;
  if (unrelated)
    return [{ check: "overlap", risk: FAULT, reason: `The source is about something else. ${lacks(missing)}` }];
  return [finding(overlap(), missing.length > 0 ? lacks(missing) : "The source says nothing much like it.")];
}

function finding(overlap: number, reason: string): Finding {
  const risk = ((1 - SUPPORTED) * (1 - overlap)) / (1 - ENOUGH);
  return { check: "overlap", risk: Math.max(0, Math.min(MOST_RISK, risk)), reason };
}

function lacks(words: string[]): string {
  return `The source says nothing of: ${words.slice(0, NAMED_WORDS).join(", ")}.`;
}

function missingWords({ claim, grounds, near, question }: Comparison): string[] {
  const { sentences, titles, language } = grounds;
  const around = near.slice(0, 3).flatMap((sentence) => {
    const at = sentences.indexOf(sentence);
    return sentences.slice(Math.max(0, at - VICINITY), at + VICINITY + 1);
  });
  const words = new Map(contentWords(claim.text, language).map((word) => [keysOf(word, language)[0], word]));
  const found = (key: string): boolean => [titles, ...around].some(({ keys }) => keys.has(key));
  // An answer may repeat the question's words, provided that what it adds to them is from the source.
  const adds = [...claim.keys].filter((key) => !question.keys.has(key));
  const repeats = adds.filter(found).length * 2 > adds.length;
  return (repeats ? adds : [...claim.keys]).filter((key) => !found(key)).map((key) => words.get(key) ?? key);
}

async function withoutSynonyms(
  missing: string[],
  closest: string[],
  comparison: Comparison,
  embedder: Embedder,
): Promise<string[]> {
  const { claim, grounds } = comparison;
  const unused = contentWords(closest.join(" ").toLowerCase(), grounds.language).filter((word) =>
    keysOf(word, grounds.language).some((key) => !claim.keys.has(key)),
  );
  const best = await likenesses(missing, [...new Set(unused)], embedder);
  return missing.filter((_, i) => (best[i] ?? 0) < SYNONYM);
}

/** For each text, its cosine with the most alike of the others. */
async function likenesses(texts: string[], others: string[], embedder: Embedder): Promise<number[]> {
  if (others.length === 0) return texts.map(() => 0);
  const vectors = await embedder.embed([...texts, ...others], "question");
  const theirs = vectors.slice(texts.length);
  return vectors.slice(0, texts.length).map((vector) => Math.max(...theirs.map((other) => similarity(vector, other))));
}
