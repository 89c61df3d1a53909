import { keysOf } from "../facts/keys.ts";
import { type Comparison, FAULT, type Finding } from "../finding.ts";
import { swappedFor } from "./swap.ts";

const per = (period: string, adverb: string): string => `(?:(?:per|an?|each|every) |/ ?)${period}|${adverb}`;

/** Words that exclude each other. Those in one pattern mean the same. */
const CONTRASTS: [check: Finding["check"], ...patterns: string[]][] = [
  [
    "number",
    per("hour", "hourly"),
    per("(?:day|night)", "daily|nightly"),
    per("week", "weekly"),
    per("month", "monthly"),
    per("quarter", "quarterly"),
    per("(?:calendar )?(?:year|annum)", "yearly|annually|annual"),
  ],
  ["number", "(?:working|business) days?", "calendar days?"],
  [
    "number",
    "at least|minimum|(?<!no |not )more than|no (?:less|fewer) than",
    "at most|maximum|up to(?= \\W?\\d)|(?<!no |not )(?:less|fewer) than|no more than",
  ],
  ["negation", "before|prior to", "after"],
  ["negation", "above", "below"],
  [
    "negation",
    "increased?|increases|rose|grew|higher|highest",
    "decreased?|decreases|fell|dropped|declined|lower|lowest",
  ],
  ["negation", "allowed|permitted", "prohibited|forbidden|banned|disallowed"],
  ["negation", "required|mandatory|compulsory", "optional|voluntary"],
  ["negation", "includes?|included", "excludes?|excluded"],
  ["negation", "enabled", "disabled"],
  ["negation", "approved|accepted", "rejected|denied"],
  ...["paid", "limited", "available", "encrypted", "supported", "able", "safe"].map(withPrefix("un")),
  ...["eligible", "valid", "active"].map(withPrefix("in")),
  ...["refundable", "taxable", "transferable"].map(withPrefix("non-?")),
];

function withPrefix(prefix: string): (word: string) => (typeof CONTRASTS)[number] {
  return (word) => ["negation", `(?<!non-)${word}`, `${prefix}${word}`];
}

const PATTERNS = CONTRASTS.map(([check, ...sides]) => ({
  check,
  pattern: new RegExp(`(?:\\b|(?=/))(?:${sides.map((side) => `(${side})`).join("|")})\\b`, "gi"),
}));
const NEGATED = /\b(?:not|no|never|cannot)\b(?! (?:more|less|fewer) than)|n['’]t\b/i;

/** No word is exchanged for its opposite, nor a rate's period for another: `per week` for `per day`. */
export function checkOpposites(comparison: Comparison): Finding[] {
  const { claim, grounds, near } = comparison;
  // "Not allowed" is "forbidden", and "not before" is "after".
  if (NEGATED.test(claim.text) !== NEGATED.test(near[0]?.text ?? "")) return [];
  return PATTERNS.flatMap(({ check, pattern }) => {
    const of = ({ text }: { text: string }): { text: string; side: number }[] =>
      [...text.matchAll(pattern)].map((match) => ({ text: match[0], side: match.findLastIndex(Boolean) }));
    return of(claim).flatMap((claimed): Finding | [] => {
      const ownKeys = keysOf(claimed.text, grounds.language);
      const rival = swappedFor(claimed, { of, agree: (a, b) => a.side === b.side }, comparison, ownKeys);
      return rival
        ? { check, risk: FAULT, reason: `It says “${claimed.text}” where the source says “${rival.text}”.` }
        : [];
    });
  });
}
