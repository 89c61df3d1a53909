import { extname } from "node:path";
import { normalize } from "../../src/models/embedders/embedder.ts";
import type { PassageText } from "../../src/search/passage.ts";
import { type Random, seeded } from "./random.ts";
import type { RealPassage } from "./sample.ts";

export interface GeneratedDocument {
  name: string;
  passages: (PassageText & { vector: Float32Array })[];
}

const LEAST_BORROWED = 0.2;
const MOST_BORROWED = 0.6;
// A real collection's vocabulary never stops growing, and that of a small sample would.
const INVENTED_SHARE = 0.02;
const INVENTED_WORDS = 1_000_000;
const NOISE_LENGTH = 0.3;

/** Endless variations of the real documents. Each passage is blended with another, in its words and in its vector. */
export function* generateDocuments(real: RealPassage[], seed: number): Generator<GeneratedDocument, never> {
  const random = seeded(seed);
  const names = [...new Set(real.map(({ document }) => document))];
  const documents = names.map((name) => ({ name, passages: real.filter(({ document }) => document === name) }));
  for (let copy = 1; ; copy++) {
    for (const { name, passages } of documents) {
      yield {
        name: `${name.slice(0, name.length - extname(name).length)} ${seed}.${copy}.md`,
        passages: passages.map((own) => blend(own, random.pick(real), random)),
      };
    }
  }
}

function blend(own: RealPassage, other: RealPassage, random: Random): GeneratedDocument["passages"][number] {
  const share = LEAST_BORROWED + random.fraction() * (MOST_BORROWED - LEAST_BORROWED);
  const borrowed = other.text.match(/\p{L}+/gu) ?? [""];
  const text = own.text.replace(/\p{L}+/gu, (word) => {
    const draw = random.fraction();
    if (draw < INVENTED_SHARE) return inventedWord(random);
    return draw < share ? random.pick(borrowed) : word;
  });
  const amplitude = NOISE_LENGTH * Math.sqrt(3 / own.vector.length);
  const mixed = normalize(own.vector.map((value, i) => (1 - share) * value + share * (other.vector[i] ?? 0)));
  const vector = normalize(mixed.map((value) => value + amplitude * (2 * random.fraction() - 1)));
  return { text, headings: own.headings, vector };
}

/** By Zipf's law: the word of rank n comes up in proportion to 1/n. */
function inventedWord(random: Random): string {
  const rank = Math.floor(INVENTED_WORDS ** random.fraction());
  return String(rank).replace(/\d/g, (digit) => `${"bdfgklmnpr"[Number(digit)]}o`);
}
