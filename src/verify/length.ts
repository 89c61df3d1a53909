import type { Claim } from "./claim.ts";
import type { Source } from "./grounds.ts";

/** Room for a sentence or two, however little the source says: one number in a table is an answer. */
const LEAST_CHARACTERS = 300;
/** With its marks, an answer then fits one Slack section of 3,000. */
const MOST_CHARACTERS = 2_500;
const MOST_CLAIMS = 12;

/** Layer 2: the characters that an answer may have. What is much longer than its evidence comes from somewhere else. */
export function allowanceFor(sources: Source[]): number {
  return Math.min(
    MOST_CHARACTERS,
    sources.reduce((sum, { text }) => sum + text.length, LEAST_CHARACTERS),
  );
}

/** Cuts between claims, never within one. */
export function withinAllowance(claims: Claim[], allowed: number): { kept: Claim[]; cut: Claim[] } {
  let characters = 0;
  const kept = claims.slice(0, MOST_CLAIMS).filter(({ text }) => {
    characters += text.length;
    return characters <= allowed;
  });
  return { kept, cut: claims.slice(kept.length) };
}
