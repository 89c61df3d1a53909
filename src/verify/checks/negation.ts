import type { Language } from "../../text/language.ts";
import { words } from "../../text/words.ts";
import { keysOf, shareIn } from "../facts/keys.ts";
import { permits } from "../facts/ruled-out.ts";
import { type Comparison, DOUBT, FAULT, type Finding } from "../finding.ts";
import type { Statement } from "../statement.ts";

const NEGATOR = new RegExp(
  [
    String.raw`(?<![\p{L}-])(?:not|no|never|cannot|\p{L}+n['’]t|none|nobody|nothing|neither|nor|without`,
    String.raw`nicht|kein\p{L}{0,2}|nie|niemals|ohne|nunca|ningun[oa]|ningún|sin|pas|jamais|aucune?|sans|não|non|niet|geen`,
    String.raw`не|нет|нельзя|никогда|без)(?![\p{L}-])|[不没未]`,
  ].join("|"),
  "iu",
);
// These say "not" in another way, so that "is forbidden" agrees with "is not allowed".
const DENIAL = new RegExp(
  String.raw`(?<!\p{L})(?:prohibit|forbid|bann?(?:ed|s)?\b|barred|disallow|unable|ineligible|exclud|exempt|optional|` +
    String.raw`refus|den(?:y|ie)|declin|reject|fail|lack|avoid|prevent|stop|instead|yet to|rather than|free\b|` +
    String.raw`(?:un|non-?)\p{L}{3,}(?:ed|ble|ar|ry|y)\b|unpaid|unknown|impossible|illegal|verboten|prohibid|interdit|запрещ|禁止)`,
  "iu",
);
const NOT_A_NEGATION =
  /\b(?:not (?:only|just)\b|(?:no|not) (?:more|less|fewer|later|earlier) than|not exceed\w*|or not|no matter|no\. ?\d)|^\W*no[,:.]/gi;
// "Only managers approve" bears out "staff can't approve": whether it does is for the audit to say.
const RESTRICTION = /\b(?:only|except|unless|until|solely|nur|solo|sólo|seulement|только)\b/i;
const OUTSIDE = /\b(?:after|before|beyond|outside|other|else|without|unless|until)\b/i;
const ELLIPSIS = /\b(?:is|are|can|may|do|does)(?: ?not|n?['’]t)\W*$/i;
/** A question, or a negation of only part of the matter. */
const UNDECIDED = /\?\W*$|\b(?:not (?:all|every|always|yet|too)|few|hardly|rarely)\b/i;
const CLAUSE_END =
  /[,;:()—–，；]|\s-\s|\s(?=(?:and|but|if|when|while|whereas|although|though|because|since|so|as(?! an? )|without|that|which|who|und|aber|pero|mais|но)\s)/i;
const AROUND_NEGATOR = /(?<= )(?=(\S+ \S+) (not|never|no) (\S+))/g;
const SAME_CLAUSE = 0.65;
/** Words that pass judgement on a matter, and are no part of it. */
const VERDICTS =
  "allowed permitted OK okay fine acceptable free welcome covered eligible reimbursed prohibited forbidden banned";

interface Clause {
  sentence: string;
  keys: Set<string>;
  /** The word that is negated. Absent when the clause has no plain negation. */
  negated: string | undefined;
  /** Whether it only supposes something, as after "if". */
  supposes: boolean;
  denies: boolean;
}

/** The claim doesn't say the opposite of the sentence that it retells. */
export function checkNegation(comparison: Comparison): Finding[] {
  if (comparison.translated) return [];
  const plain = { ...comparison, near: comparison.near.filter((sentence) => !isRuledOut(sentence)) };
  const item = retoldItem(comparison);
  if (item) return checkItem(comparison.claim, item);
  const sentence = flippedInPlace(plain) ?? opposedClause(plain);
  return sentence === undefined ? [] : [opposite(sentence)];
}

/** Whether a sentence opens with a "not" of its own, in any wording. */
export function opensNegated(sentence: string): boolean {
  const [opening = ""] = sentence.replace(/^\W*\w{1,3}\)/, "").split(CLAUSE_END);
  return NEGATOR.test(opening) || /\b(?:prohibited|forbidden|banned|avoid)\b/i.test(opening);
}

function opposite(sentence: string): Finding {
  return { check: "negation", risk: FAULT, contradiction: true, reason: `The source says the opposite: “${sentence}”` };
}

/** Whether its only "not" is in the heading or lead-in above it, so that alone it reads as the opposite. */
function isRuledOut({ text, ruledOutBy }: Statement): boolean {
  return ruledOutBy !== undefined && !opensNegated(text);
}

/** The ruled-out item that the claim retells, if no other sentence comes as near. */
function retoldItem({ claim, near, grounds }: Comparison): Statement | undefined {
  const verdicts = keysOf(VERDICTS, grounds.language);
  const matter = [...claim.keys].filter((key) => !verdicts.includes(key));
  const share = ({ keys }: Statement): number => shareIn(matter, keys);
  const best = Math.max(0, ...near.map(share));
  const retold = near.filter((sentence) => share(sentence) === best);
  const [item] = retold;
  if (!item || !retold.every(isRuledOut)) return undefined;
  return best >= SAME_CLAUSE || (item.keys.size > 1 && shareIn(item.keys, claim.keys) === 1) ? item : undefined;
}

function checkItem(claim: Statement, item: Statement): Finding[] {
  // The item's own words don't count: "no" and "may" can be part of what it rules out.
  const own = new Set(spelledOut(item.text).split(" "));
  const added = spelledOut(claim.text)
    .split(" ")
    .filter((word) => !own.has(word))
    .join(" ");
  const lifted = /\bnot (?:prohibited|forbidden|banned|excluded)\b/.test(added);
  if (!lifted && (NEGATOR.test(added) || DENIAL.test(added.replace("free", "")) || opensNegated(claim.text))) return [];
  const stated = `${item.ruledOutBy}: ${item.text}`;
  const opening = claim.text.replace(/^\W*yes\W+/i, "").split(CLAUSE_END)[0] ?? "";
  const allows = permits(added) || (permits(opening) && !item.text.includes(opening));
  if (lifted || (allows && !RESTRICTION.test(added))) return [opposite(stated)];
  return [{ check: "negation", risk: DOUBT, reason: `The source rules this out: “${stated}”` }];
}

/** A sentence with the very words of the claim around a negation that only one of the two has. */
function flippedInPlace({ claim, near }: Comparison): string | undefined {
  const said = spelledOut(claim.text);
  const copied = near.filter(({ keys }) => shareIn(claim.keys, keys) === 1);
  const stated = copied.map(({ text }) => spelledOut(text));
  const hasPlace = (text: string, [, before, negator, after]: RegExpExecArray, negated: boolean): boolean =>
    text.includes(negated ? ` ${before} ${negator} ${after} ` : ` ${before} ${after} `);
  const added = (sentence: string): boolean =>
    [...said.matchAll(AROUND_NEGATOR)].some(
      (place) => hasPlace(sentence, place, false) && !stated.some((other) => hasPlace(other, place, true)),
    );
  const lost = (sentence: string): boolean =>
    [...sentence.matchAll(AROUND_NEGATOR)].some(
      (place) => hasPlace(said, place, false) && !stated.some((other) => hasPlace(other, place, false)),
    );
  return copied[stated.findIndex((sentence) => added(sentence) || lost(sentence))]?.text;
}

function spelledOut(text: string): string {
  const plain = text
    .toLowerCase()
    .replace(NOT_A_NEGATION, " _ ")
    .replace(/\bcan(?:not|['’]t)/g, "can not");
  return ` ${words(plain.replace(/n['’]t\b/g, " not")).join(" ")} `;
}

/** The sentence of a clause that the claim retells in other words, but with a negation more or less. */
function opposedClause({ claim, near, grounds }: Comparison): string | undefined {
  const stated = near.flatMap(({ text }) => clausesOf(text, grounds.language));
  const clauses = clausesOf(claim.text, grounds.language);
  for (const clause of clauses) {
    const share = (other: Clause): number => shareIn(clause.keys, other.keys);
    const best = stated.reduce((most, other) => Math.max(most, share(other)), 0);
    if (best < SAME_CLAUSE || best * clause.keys.size < Math.min(2, claim.keys.size)) continue;
    const retold = stated.filter((other) => share(other) === best);
    // In "staff may park here, while guests may not park here" the source's clause is retold rightly as well.
    const contrasted = (other: Clause): boolean =>
      clauses.some((own) => own !== clause && !opposed(own, other) && shareIn(other.keys, own.keys) >= SAME_CLAUSE);
    if (retold.every((other) => opposed(clause, other) && !contrasted(other))) return retold[0]?.sentence;
  }
  return undefined;
}

function opposed(a: Clause, b: Clause): boolean {
  const [negative, positive] = a.negated ? [a, b] : [b, a];
  if (!negative.negated || positive.negated) return false;
  const elsewhere = shareIn(negative.keys, positive.keys) < 1 || OUTSIDE.test(negative.sentence);
  if (elsewhere && RESTRICTION.test(positive.sentence)) return false;
  if (positive.denies !== negative.denies || positive.supposes !== negative.supposes) return false;
  // A paraphrase may change the negated word too, but then the rest must be the same.
  const rest = [...negative.keys].filter((key) => key !== negative.negated);
  return (
    positive.keys.has(negative.negated) ||
    (rest.length > 1 && shareIn(rest, positive.keys) === 1 && positive.keys.size <= rest.length)
  );
}

function clausesOf(sentence: string, language: Language): Clause[] {
  return sentence
    .replace(NOT_A_NEGATION, " ")
    .split(CLAUSE_END)
    .filter((text) => !UNDECIDED.test(text))
    .map((text, i, all) => {
      const [before = "", ...after] = text.split(NEGATOR);
      // "Staff are insured, but guests are not" leaves out what it has just said.
      const rest = ELLIPSIS.test(text)
        ? all
            .slice(0, i)
            .join(" ")
            .replace(/^.*?\b(?:is|are|can|may|do|does)\b/, "")
        : after.join(" ");
      const [earlier, later] = [keysOf(before, language), keysOf(rest, language)];
      const negated = after.length > 0 ? (later[0] ?? earlier.at(-1)) : undefined;
      return {
        sentence,
        keys: new Set([...earlier, ...later]),
        negated,
        supposes: /^\s*(?:if|when)\b/i.test(text),
        denies: DENIAL.test(text),
      };
    });
}
