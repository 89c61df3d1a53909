// Porter's stemmer with NLTK's departures from it. METEOR needs those to agree with NLTK, and no package has them.

type Suffixes = Record<string, string>;

const IRREGULAR = new Map([
  ...Object.entries({ skies: "sky", dying: "die", lying: "lie", tying: "tie" }),
  ...["inning", "outing", "canning"].flatMap((word) => [word, `${word}s`].map((form) => [form, word] as const)),
  ...["sky", "news", "howe", "proceed", "exceed", "succeed"].map((word) => [word, word] as const),
]);

const suffixes = (rules: string): Suffixes =>
  Object.fromEntries(rules.split(/\s+/).map((rule) => [rule.split(">")[0], rule.split(">")[1] ?? ""]));

// In each list only the first suffix that fits is tried.
const PLURALS = suffixes("sses>ss ies>i ss>ss s");
const DOUBLE_SUFFIXES = suffixes(`ational>ate tional>tion enci>ence anci>ance izer>ize bli>ble entli>ent eli>e ousli>ous
  ization>ize ation>ate ator>ate alism>al iveness>ive fulness>ful ousness>ous aliti>al iviti>ive biliti>ble fulli>ful`);
const DERIVATIONS = suffixes("icate>ic ative alize>al iciti>ic ical>ic ful ness");
const ENDINGS = suffixes("al ance ence er ic able ible ant ement ment ent ion ou ism ate iti ous ive ize");

/** The word as consonants and vowels: "toy" is "cvc", and "try" is "ccv". */
function shape(word: string): string {
  const kinds: string[] = [];
  for (const letter of word)
    kinds.push("aeiou".includes(letter) || (letter === "y" && kinds.at(-1) === "c") ? "v" : "c");
  return kinds.join("");
}

const measure = (stem: string): number => shape(stem).split("vc").length - 1;
const hasSyllable = (stem: string): boolean => measure(stem) > 0;
const endsShort = (stem: string): boolean =>
  shape(stem) === "vc" || (shape(stem).endsWith("cvc") && !/[wxy]$/.test(stem));

function replaceSuffix(word: string, rules: Suffixes, allows: (stem: string, suffix: string) => boolean): string {
  const suffix = Object.keys(rules).find((ending) => word.endsWith(ending));
  if (!suffix) return word;
  const stem = word.slice(0, -suffix.length);
  return allows(stem, suffix) ? stem + rules[suffix] : word;
}

function dropPlural(word: string): string {
  return /^.ies$/u.test(word) ? word.slice(0, -1) : replaceSuffix(word, PLURALS, () => true);
}

function dropTense(word: string): string {
  if (word.endsWith("ied")) return word.slice(0, /^.ied$/u.test(word) ? -1 : -2);
  if (word.endsWith("eed")) return replaceSuffix(word, { eed: "ee" }, hasSyllable);
  const stem = word.replace(/(?:ed|ing)$/, "");
  if (stem === word || !shape(stem).includes("v")) return word;
  if (/(?:at|bl|iz)$/.test(stem)) return `${stem}e`;
  if (/(.)\1$/u.test(stem) && shape(stem).endsWith("c")) return stem.replace(/[^lsz]$/u, "");
  return measure(stem) === 1 && endsShort(stem) ? `${stem}e` : stem;
}

function turnFinalY(word: string): string {
  return replaceSuffix(word, { y: "i" }, (stem) => /.c$/.test(shape(stem)));
}

function shortenDoubleSuffix(word: string): string {
  if (word.endsWith("logi")) return replaceSuffix(word, { ogi: "og" }, hasSyllable);
  return replaceSuffix(replaceSuffix(word, { alli: "al" }, hasSyllable), DOUBLE_SUFFIXES, hasSyllable);
}

function dropDerivation(word: string): string {
  return replaceSuffix(word, DERIVATIONS, hasSyllable);
}

function dropEnding(word: string): string {
  return replaceSuffix(word, ENDINGS, (stem, suffix) => measure(stem) > 1 && (suffix !== "ion" || /[st]$/.test(stem)));
}

function tidy(word: string): string {
  const withoutE = replaceSuffix(word, { e: "" }, (stem) => measure(stem) > (endsShort(stem) ? 1 : 0));
  return replaceSuffix(withoutE, { ll: "l" }, (stem) => measure(`${stem}l`) > 1);
}

const STEPS = [dropPlural, dropTense, turnFinalY, shortenDoubleSuffix, dropDerivation, dropEnding, tidy];

/** Takes a word in lower case. */
export function porterStem(word: string): string {
  if ([...word].length <= 2) return word;
  return IRREGULAR.get(word) ?? STEPS.reduce((stem, step) => step(stem), word);
}
