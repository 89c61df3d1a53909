import snowball, { type Stemmer } from "snowball-stemmers";
import type { Language } from "./language.ts";

const IRREGULAR_ENGLISH = new Map(
  `pay paid,buy bought,sell sold,spend spent,send sent,take took taken,give gave given,make made,get got gotten,
  go went gone goes,write wrote written,build built,begin began begun,become became,bring brought,choose chose chosen,
  come came,keep kept,hold held,know knew known,lose lost,meet met,run ran,say said,tell told,teach taught,win won,
  think thought,grow grew grown,speak spoke spoken,steal stole stolen,break broke broken,fly flew flown,mean meant,
  drive drove driven,fight fought,child children,woman women,man men,foot feet,tooth teeth,analysis analyses`
    .split(",")
    .map((forms) => forms.trim().split(" "))
    .flatMap(([base = "", ...others]) => others.map((form) => [form, base] as const)),
);
const ALGORITHMS = new Set(snowball.algorithms());
// Words repeat, and stemming one takes fifty times as long as looking it up.
const REMEMBERED_WORDS = 50_000;
// What stands in for a stemmer in an inflected language that Snowball lacks.
const PREFIX_LETTERS = 6;

const stemmers = new Map<string, Stemmer>();
const remembered = new Map<string, string>();

/** A word in lower case, reduced to what its forms share, without accents. Its script overrules `language`. */
export function stem(word: string, language: Language): string {
  const key = `${language} ${word}`;
  let result = remembered.get(key);
  if (result === undefined) {
    if (remembered.size >= REMEMBERED_WORDS) remembered.clear();
    result = withoutAccents(reduce(word, language));
    remembered.set(key, result);
  }
  return result;
}

function reduce(word: string, language: Language): string {
  if (/^\p{sc=Cyrillic}/u.test(word)) return snowballStem(word.replaceAll("ё", "е"), "russian");
  if (/^\p{sc=Arabic}/u.test(word)) return snowballStem(word, "arabic");
  if (!/^\p{sc=Latin}/u.test(word)) return word;
  if (language === "polish") return word.slice(0, PREFIX_LETTERS);
  if (["english", "russian", "chinese", "japanese"].includes(language)) {
    return snowballStem(IRREGULAR_ENGLISH.get(word) ?? withoutAccents(word), "english");
  }
  return snowballStem(word, language);
}

function snowballStem(word: string, algorithm: string): string {
  if (!ALGORITHMS.has(algorithm)) return word;
  const stemmer = stemmers.get(algorithm) ?? snowball.newStemmer(algorithm);
  stemmers.set(algorithm, stemmer);
  return stemmer.stem(word) || word;
}

function withoutAccents(word: string): string {
  return word
    .normalize("NFD")
    .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}])\p{M}+/gu, "")
    .normalize("NFC");
}
