import { words } from "../text/words.ts";
import type { Hit } from "./passage.ts";

const LEAST_OVERLAP = 0.9;
// One such word is the whole difference between two versions of a rule.
const DECISIVE =
  /^(?:\p{N}|\p{Lu})|^(?:no|not|never|t|cannot|except|only|must|may|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|fifteen|twenty|thirty|half|once|twice|hours?|days?|weeks?|months?|years?|nicht|keine?|не|不)$/u;

interface Fingerprint {
  heading: string;
  /** In its document's name. Each year's edition of a text is a source of its own. */
  years: string;
  pairs: Set<string>;
  /** Its numbers, names and negations, in order. */
  decisive: string;
}

function fingerprint({ text, headings, document }: Hit): Fingerprint {
  const all = words(text);
  return {
    heading: headings.at(-1)?.toLowerCase() ?? "",
    years: document.match(/(?:19|20)\d\d/g)?.join() ?? "",
    pairs: new Set(all.map((word, i) => `${word} ${all[i + 1]}`)),
    decisive: [...all.filter((word) => DECISIVE.test(word)), ...(text.match(/[\p{Sc}%]/gu) ?? [])].join(" "),
  };
}

function sayTheSame(a: Fingerprint, b: Fingerprint): boolean {
  if (a.decisive !== b.decisive || a.years !== b.years || (a.heading !== b.heading && a.heading && b.heading))
    return false;
  const shared = [...a.pairs].filter((pair) => b.pairs.has(pair)).length;
  return shared >= LEAST_OVERLAP * Math.max(a.pairs.size, b.pairs.size);
}

/** The first `count` hits that don't repeat a better one. Texts that differ in a number or a name both stay. */
export function withoutDuplicates(hits: Hit[], count: number): Hit[] {
  const kept = new Map<Fingerprint, Hit>();
  for (const hit of hits) {
    if (kept.size === count) break;
    const print = fingerprint(hit);
    if (![...kept.keys()].some((other) => sayTheSame(print, other))) kept.set(print, hit);
  }
  return [...kept.values()];
}
