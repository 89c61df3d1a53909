import { type Queryable, sql } from "../store/database.ts";
import type { Language } from "../text/language.ts";
import { termOf } from "../text/terms.ts";
import type { DocumentSet } from "./corpus.ts";
import { isPostingIn } from "./postings.ts";

// Nearly every change to a shorter word makes another word.
const SHORTEST = 5;
const LONGEST = 24;
const MOST_WORDS = 4;
const SAMPLED_PASSAGES = 20;
const ALPHABETS = ["abcdefghijklmnopqrstuvwxyz", "абвгдежзийклмнопрстуфхцчшщъыьэюя"];
// Letters that are typed for each other: neighbours on a keyboard, and those that sound alike.
const NEIGHBOURS = ["qwertyuiop", "asdfghjkl", "zxcvbnm", "csz", "ck", "йцукенгшщзхъ", "фывапролджэ", "ячсмитьбю"];
const VOWELS = ["aeiouy", "аоеиыя"];

export function mayBeMisspelt(word: string): boolean {
  return word.length >= SHORTEST && word.length <= LONGEST && /^\p{L}\p{Ll}+$/u.test(word);
}

function substitutes(letter: string): string {
  const beside = NEIGHBOURS.filter((row) => row.includes(letter)).map((row) => {
    const at = row.indexOf(letter);
    return row.charAt(at - 1) + row.charAt(at + 1);
  });
  return [...beside, ...VOWELS.filter((vowels) => vowels.includes(letter))].join("");
}

/** What `word` would be without one slip, the likeliest kinds first. People seldom miss the first letter. */
function corrections(word: string): string[] {
  const alphabet = ALPHABETS.find((letters) => letters.includes(word.charAt(0))) ?? "";
  const cuts = Array.from({ length: word.length - 1 }, (_, i) => [word.slice(0, i + 1), word.slice(i + 1)] as const);
  const doubled = cuts.map(([head, tail]) => head + head.slice(-1) + tail);
  return [
    ...cuts.map(([head, tail]) => head + tail.charAt(1) + tail.charAt(0) + tail.slice(2)),
    ...doubled,
    ...cuts.map(([head, tail]) => head + tail.slice(1)),
    ...cuts.flatMap(([head, tail]) => [...substitutes(tail.charAt(0))].map((letter) => head + letter + tail.slice(1))),
    ...cuts.flatMap(([head, tail]) => [...alphabet].map((letter) => head + letter + tail)),
    // Two slips, but of the commonest kind: "acomodation", "tommorow".
    ...(word.length < 8 ? [] : [...doubled, word.replace(/(.)\1/g, "$1")].flatMap(withOneDoubled)),
  ];
}

function withOneDoubled(word: string): string[] {
  return Array.from(word, (letter, i) => word.slice(0, i) + letter + word.slice(i));
}

/** For each of `words` that is one slip from a word of the documents, that word. */
export async function correct(
  db: Queryable,
  words: string[],
  language: Language,
  documents: DocumentSet,
): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const word of words.slice(0, MOST_WORDS)) {
    const spellings = [...new Set(corrections(word.toLowerCase()))];
    // Nonsense can share a stem with a word, so the spelling itself must be there too, but for its ending and its first letter's case.
    const beginnings = spellings.map((each) =>
      each.replace(language === "english" ? /(?<=.{4})(?:s|ed|ing)$/ : /.$/u, ""),
    );
    const [first] = await db.query<{ spelling: string }>(sql`
      select spelling
      from unnest(${spellings}::text[], ${spellings.map((each) => termOf(each, language))}::text[], ${beginnings}::text[])
        with ordinality as candidate (spelling, term, beginning, likelihood)
      cross join lateral (
        select passage_id from footnote.postings
        where term = candidate.term and ${isPostingIn(documents)} limit ${SAMPLED_PASSAGES}) as sample
      join footnote.passages p on p.id = sample.passage_id
      where array_to_string(p.headings || p.text, ' ') like '%' || substr(beginning, 2) || '%'
      order by likelihood limit 1`);
    if (first) found.set(word, word.charAt(0) + first.spelling.slice(1));
  }
  return found;
}
