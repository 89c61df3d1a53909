import type { Language } from "../../text/language.ts";
import { keysOf, shareIn } from "../facts/keys.ts";
import { type Comparison, FAULT, type Finding } from "../finding.ts";
import type { Statement } from "../statement.ts";

/** The share of a claim's words that one sentence must have for the claim to be a retelling of it. */
const RETELLING = 0.8;
const NEIGHBOURHOOD = 40;
/** In a long run of figures or names, which stood for which can't be told. */
const MOST_DETAILS = 20;

/** A number, a date, a name or a word, and where it stands in its statement. */
export interface Mention {
  text: string;
  index: number;
  /** What it is part of, as `Nair` is of `Priya Nair`. */
  whole?: Mention;
}

export interface Detail<Value extends Mention> {
  /** The details of this kind in a statement. */
  of(statement: Statement): Value[];
  agree(stated: Value, claimed: Value): boolean;
  /** Whether one could have been put for the other. They are `inPlace` when the same word stands beside both. */
  alike(stated: Value, claimed: Value, inPlace: boolean): boolean;
}

/**
 * What the source has in the place of a claim's detail, when the claim retells one sentence but for that detail.
 * This finds a number or a name that is in the source, but belongs to something else there.
 */
export function swappedFor<Value extends Mention>(
  claimed: Value,
  detail: Detail<Value>,
  { claim, grounds, near }: Comparison,
): Value | undefined {
  const { language, titles } = grounds;
  const claimedDetails = detail.of(claim);
  if (claimedDetails.length > MOST_DETAILS) return undefined;
  const own = keysOf((claimed.whole ?? claimed).text, language);
  const rest = [...claim.keys].filter((key) => !own.includes(key));
  const known = rest.filter((key) => grounds.keys.has(key));
  if (known.length < rest.length / 2) return undefined;

  const share = (sentence: Statement): number => shareIn(known, sentence.keys);
  const best = near.reduce((most, sentence) => Math.max(most, share(sentence)), 0);
  const retold = near.filter(
    (sentence) => share(sentence) === best && shareIn(known, sentence.keys, titles.keys) >= RETELLING,
  );
  const states = (sentence: Statement): boolean => detail.of(sentence).some((stated) => detail.agree(stated, claimed));
  if (retold.some(states) || states(titles)) return undefined;

  const beside = neighbours(claimed, claim, language);
  const replaces = (stated: Value, sentence: Statement): boolean =>
    !claimedDetails.some((other) => detail.agree(stated, other)) &&
    detail.alike(
      stated,
      claimed,
      neighbours(stated, sentence, language).some((key) => beside.includes(key)),
    );
  return retold.flatMap((sentence) => detail.of(sentence).find((stated) => replaces(stated, sentence)) ?? [])[0];
}

function neighbours(mention: Mention, within: Statement, language: Language): string[] {
  const { text, index } = mention.whole ?? mention;
  const end = index + text.length;
  const before = keysOf(within.text.slice(Math.max(0, index - NEIGHBOURHOOD), index), language);
  const after = keysOf(within.text.slice(end, end + NEIGHBOURHOOD), language);
  return [...before.slice(-1), ...after.slice(0, 1)];
}

export function swapFinding(check: Finding["check"], claimed: Mention, stated: Mention): Finding {
  const reason = `It says “${claimed.text}” where the source says “${stated.text}”.`;
  return { check, reason, risk: FAULT, contradiction: true };
}
