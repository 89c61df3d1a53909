import type { Language } from "../../text/language.ts";
import { terms } from "../../text/terms.ts";
import { NUMBER_WORDS } from "./quantities.ts";

// Short enough that "approve" meets "approval" and "Nigeria" meets "Nigerian", which a stemmer keeps apart.
const KEY_LENGTH = 5;

// Split at its apostrophe, "won't" would be a form of "win".
const CONTRACTION = /\b[a-z]{2,6}n['’]t\b/gi;

/** Words that join, hedge or report. Search needs some of them, but a retelling may bring its own. */
const GLUE = new Set(
  terms(
    `able above according across actually addition additional additionally after again against all along already
    alternatively although always among another answer approximately argue around article author based before believe
    besides between briefly certain claim conclude consequently consider could currently describe despite different
    discuss due during each either emphasize especially even eventually every example explain express finally first
    following further furthermore generally get go hence highlight however important include indeed indicate information
    initially instance instead involve last later like likely main make may meanwhile mention more moreover most must
    namely need next note now off often once one only other otherwise out over overall own particularly passage per plus
    possible previously provide question rather recently recommend refer regarding report respectively same say second
    several should similar similarly simply since specific specifically state step still subsequently suggest summary sure
    take therefore thing though three through throughout thus toward two typically under until up use usually various via
    way well whereas within without yes yet ${NUMBER_WORDS.join(" ")}`,
    "english",
  ),
);

/** What a text's words are compared by. Numbers are left out: they have a check of their own. */
export function keysOf(text: string, language: Language): string[] {
  return terms(text.replace(CONTRACTION, " "), language)
    .filter((term) => /\p{L}/u.test(term) && !GLUE.has(term))
    .map((term) => term.slice(0, KEY_LENGTH));
}

/** The share of `keys` that is in any of the sets. */
export function shareIn(keys: Iterable<string>, ...sets: ReadonlySet<string>[]): number {
  const all = [...keys];
  return all.filter((key) => sets.some((set) => set.has(key))).length / Math.max(1, all.length);
}
