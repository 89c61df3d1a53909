import { languageOf } from "../../text/language.ts";
import { words } from "../../text/words.ts";
import { datesIn, withoutDates } from "../../verify/facts/dates.ts";
import { addressesIn, namesIn } from "../../verify/facts/names.ts";
import { quantitiesIn } from "../../verify/facts/quantities.ts";
import { gistOf } from "./gist.ts";

const NEGATION = new RegExp(
  String.raw`(?<!\p{L})(?:not|no|non|never|cannot|\p{L}+n['’]t|(?:ca|do|does|did|is|are|wo)nt|none|nobody|nothing|neither|` +
    "without|except|excluding|unless|un(?:paid|used|limited|approved|available|able)|in(?:eligible|valid)|" +
    "nicht|kein\\p{L}{0,2}|nie|ohne|nunca|ning[uú]n[oa]?|sin|pas|jamais|aucune?|sans|não|niet|geen|" +
    String.raw`не|нет|нельзя|никогда|без)(?!\p{L})|[不没未无非]`,
  "giu",
);

/** Search drops these words, but they decide what kind of thing the answer is. */
const ASKS_FOR = {
  person: /^(?:who|whom|wer|wem|wen|quién|qui|кто|кому)$/,
  owner: /^(?:whose|wessen)$/,
  time: /^(?:when|wann|cuándo|quand|когда)$/,
  place: /^(?:where|wo|wohin|dónde|où|где|куда)$/,
  reason: /^(?:why|warum|wieso|pourquoi|почему|зачем)$/,
};
const ASKS_HOW = /\bhow (?:do|does|can|should|would|to)\b/i;
const ASKS_HOW_MANY = /\bhow (?:many|much)\b/i;
const ASKS_WHETHER = /(?:^\W*|, )(?:can|may|must|do|does|is|are|am|should|will)\b(?! (?:you|anyone|someone)\b)/i;
const OBLIGES = /\b(?:must|ha(?:ve|s) to|need(?:s|ed)?|required)\b/i;
const PERMITS = /\b(?:allowed|permitted|able|entitled)\b/i;

/** Labels such as `B`, `Q3`, `v2` and `C++`, which tell things apart by a character. */
const LABEL =
  /(?<![\p{L}\p{N}'’])(?:\p{L}+\p{N}[\p{L}\p{N}]*|\p{N}+\p{L}+|\p{L}[+#]+|(?<=\p{L} )[A-HJ-Z](?![\p{L}'’]))/gu;

const differ = (first: unknown[], second: unknown[]): boolean => String(first.toSorted()) !== String(second.toSorted());
const lowerWords = (text: string): string[] => words(text.toLowerCase());

const DETAILS: ((text: string) => unknown[])[] = [
  (text) =>
    quantitiesIn(withoutDates(text, datesIn(text))).flatMap(({ values, scale, text: written }) => {
      // "A day" is no number in a question: "how much a day".
      return /^(?:an?|per|each|every)\b/i.test(written) ? [] : `${(values[0] ?? 0) * scale}`;
    }),
  (text) => text.match(/[$€£¥₹%<>]/g) ?? [],
  (text) => datesIn(text).map(({ kind, readings }) => kind + readings),
  (text) => addressesIn(text.toLowerCase()),
  (text) => (text.match(NEGATION) ?? []).map(() => "not"),
];

/** Whether two questions differ in a way that rules out one answer for both, however alike they look. */
export function isLookAlike(first: string, second: string): boolean {
  return (
    DETAILS.some((detail) => differ(detail(first), detail(second))) ||
    hasOwnName(first, second) ||
    hasOwnName(second, first) ||
    asksForAnotherThing(first, second) ||
    isReversed(lowerWords(first), lowerWords(second))
  );
}

/** A name counts as shared even where the other question writes it in small letters. */
function hasOwnName(text: string, other: string): boolean {
  const theirs = gistOf(other);
  const names = namesIn(text, languageOf(text)).filter(({ certain }) => certain);
  const tokens = other.toLowerCase().split(/[^\p{L}\p{N}+#]+/u);
  return (
    names.some((name) => [...gistOf(name.text).keys()].some((term) => !theirs.has(term))) ||
    (text.match(LABEL) ?? []).some((label) => !tokens.includes(label.toLowerCase()))
  );
}

function asksForAnotherThing(first: string, second: string): boolean {
  const kindOf = (text: string): string | undefined => {
    if (ASKS_HOW_MANY.test(text)) return "amount";
    if (ASKS_HOW.test(text)) return "way";
    if (ASKS_WHETHER.test(text)) return OBLIGES.test(text) ? "duty" : "whether";
    return lowerWords(text).flatMap(
      (word) => Object.entries(ASKS_FOR).find(([, asks]) => asks.test(word))?.[0] ?? [],
    )[0];
  };
  if ((OBLIGES.test(first) && PERMITS.test(second)) || (PERMITS.test(first) && OBLIGES.test(second))) {
    return OBLIGES.test(first) !== OBLIGES.test(second);
  }
  const kinds = new Set([kindOf(first), kindOf(second)]);
  // "What" can ask for an amount, a time or a way. It can't ask who, why or whether.
  if (kinds.has(undefined)) return ["person", "reason", "whether", "duty"].some((kind) => kinds.has(kind));
  return kinds.size > 1;
}

/** The same words in other roles: `from Berlin to Paris`, or `may a manager approve a director's leave`. */
function isReversed(first: string[], second: string[]): boolean {
  const after = (all: string[], word: string): string | undefined => all.find((_, i) => all[i - 1] === word);
  const opposed = (a: string[], b: string[]): boolean =>
    after(a, "from") !== undefined && after(a, "from") === after(b, "to");
  if (opposed(first, second) || opposed(second, first)) return true;

  const moved = first.flatMap((word, i) => (word === second[i] ? [] : i));
  const [i = 0, j = 0] = moved;
  const swapped =
    first.length === second.length && moved.length === 2 && first[i] === second[j] && first[j] === second[i];
  return swapped && j - i > 1;
}
