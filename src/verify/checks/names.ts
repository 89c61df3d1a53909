import { keysOf, shareIn } from "../facts/keys.ts";
import { addressesIn, initialsOf, type Name } from "../facts/names.ts";
import { type Comparison, DOUBT, FAULT, type Finding, HINT } from "../finding.ts";
import type { Grounds } from "../grounds.ts";
import { type Detail, type Mention, swapFinding, swappedFor } from "./swap.ts";

/** Any more in one sentence are left to the overlap check, which counts them as words. */
const MOST_NAMES = 20;
const ROOT_LETTERS = 4;
const ENDING_LETTERS = 3;

/** Each name and address is in the source. */
export function checkNames(comparison: Comparison): Finding[] {
  const { claim, grounds } = comparison;
  const distinct = new Map(claim.names.map((name) => [name.text, name]));
  const addresses = addressesIn(claim.text).filter((address) => !grounds.lowerCase.includes(address.toLowerCase()));
  return [
    ...addresses.map(
      (address): Finding => ({ check: "name", risk: FAULT, reason: `The source doesn't give ${address}.` }),
    ),
    ...[...distinct.values()].slice(0, MOST_NAMES).flatMap((name) => checkName(name, comparison) ?? []),
  ];
}

function checkName(claimed: Name, comparison: Comparison): Finding | undefined {
  const { claim, grounds, question, near, translated } = comparison;
  // Another language spells names its own way.
  if (translated || abbreviates(claimed, comparison)) return undefined;
  const keysIn = ({ text }: Mention): string[] => keysOf(text, grounds.language);
  const present = isPresent(claimed, keysIn(claimed), grounds);
  const absent = (risk: number): Finding | undefined =>
    present || !claimed.certain
      ? undefined
      : { check: "name", risk, reason: `The source doesn't name ${claimed.text}.` };
  // German gives every noun a capital.
  if (grounds.language === "german") return absent(DOUBT);

  const whole = keysIn(claimed.whole);
  const rest = [...claim.keys].filter((key) => !whole.includes(key));
  const copied = near.some((sentence) => shareIn(rest, sentence.keys, grounds.titles.keys) === 1);
  const stranger = whole.length > 1 && shareIn(whole, grounds.keys) === 0;
  const name: Detail<Name> = {
    of: ({ names }) => names,
    agree: (stated, other) => stated.text.toLowerCase() === other.text.toLowerCase(),
    alike: (stated, _, inPlace) =>
      claimed.certain && stated.certain ? inPlace && (copied || stranger) : copied && stated.next === claimed.next,
  };
  const rival = swappedFor(claimed, name, comparison);
  if (rival && !(present && keysIn(rival).join() === keysIn(claimed).join()))
    return swapFinding("name", claimed, rival);
  if (shareIn(keysIn(claimed), question.keys) === 1) return absent(HINT);
  return absent(copied ? FAULT : DOUBT);
}

function isPresent({ text }: Name, keys: string[], grounds: Grounds): boolean {
  // Keys are cut short, and would take Australia for Austria.
  const root = text.toLowerCase().slice(0, Math.max(ROOT_LETTERS, text.length - ENDING_LETTERS));
  return shareIn(keys, grounds.keys) === 1 && grounds.lowerCase.includes(root);
}

/** Whether one of the claim and the source has a name in full, and the other its initials. */
function abbreviates({ text }: Name, { claim, grounds }: Comparison): boolean {
  if (/^\p{Lu}+s?$/u.test(text)) return initialsOf(grounds.text).includes(text.replace(/s$/, ""));
  const initials = initialsOf(claim.text);
  const acronyms = grounds.text.replaceAll(".", "").match(/\b\p{Lu}{2,}\b/gu) ?? [];
  return acronyms.some((acronym) => acronym.includes(text.charAt(0)) && initials.includes(acronym));
}
