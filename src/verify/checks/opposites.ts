import type { Comparison, Finding } from "../finding.ts";
import { type Detail, type Mention, swapFinding, swappedFor } from "./swap.ts";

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
  ["negation", "with", "without"],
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

const NEGATED = /\b(?:not|no|never|cannot)\b(?! (?:more|less|fewer) than)|n['’]t\b/i;

const DETAILS = CONTRASTS.map(([check, ...sides]) => {
  const pattern = new RegExp(`(?:\\b|(?=/))(?:${sides.map((side) => `(${side})`).join("|")})\\b`, "gi");
  const detail: Detail<Mention & { side: number }> = {
    of: ({ text }) =>
      [...text.matchAll(pattern)].map((match) => ({
        text: match[0],
        index: match.index,
        side: match.findLastIndex(Boolean),
      })),
    agree: (stated, claimed) => stated.side === claimed.side,
    alike: (_stated, _claimed, inPlace) => inPlace || check === "number",
  };
  return { check, detail };
});

/** No word is exchanged for its opposite, nor a rate's period for another: `per week` for `per day`. */
export function checkOpposites(comparison: Comparison): Finding[] {
  const { claim, near } = comparison;
  // "Not allowed" is "forbidden", and "not before" is "after".
  if (NEGATED.test(claim.text) !== NEGATED.test(near[0]?.text ?? "")) return [];
  return DETAILS.flatMap(({ check, detail }) =>
    detail.of(claim).flatMap((claimed) => {
      const rival = swappedFor(claimed, detail, comparison);
      return rival ? swapFinding(check, claimed, rival) : [];
    }),
  );
}
