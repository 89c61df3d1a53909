import { shareIn } from "../facts/keys.ts";
import type { Comparison } from "../finding.ts";
import type { Statement } from "../statement.ts";

/** The share of a claim's words that one sentence must have for the claim to be a retelling of it. */
export const RETELLING = 0.8;

export interface Detail<Value> {
  /** The details of this kind in a statement. */
  of(statement: Statement): Value[];
  agree(stated: Value, claimed: Value): boolean;
  /** Whether one could stand in the other's place. */
  alike?(stated: Value, claimed: Value): boolean;
}

/**
 * What the source has in the place of a claim's detail, when the claim retells one sentence but for that detail.
 * This finds a number or a name that is in the source, but belongs to something else there.
 */
export function swappedFor<Value>(
  claimed: Value,
  detail: Detail<Value>,
  { claim, grounds, near }: Comparison,
  ownKeys: string[] = [],
): Value | undefined {
  const known = [...claim.keys].filter((key) => grounds.keys.has(key) && !ownKeys.includes(key));
  if (known.length < (claim.keys.size - ownKeys.length) / 2) return undefined;
  const share = (sentence: Statement): number => shareIn(known, sentence.keys);
  const best = near.reduce((most, sentence) => Math.max(most, share(sentence)), 0);
  const retold = near.filter(
    (sentence) => share(sentence) === best && shareIn(known, sentence.keys, grounds.titles.keys) >= RETELLING,
  );
  const states = (sentence: Statement): boolean => detail.of(sentence).some((stated) => detail.agree(stated, claimed));
  if (retold.some(states) || states(grounds.titles)) return undefined;

  const unclaimed = (stated: Value): boolean => !detail.of(claim).some((other) => detail.agree(stated, other));
  return retold.flatMap(detail.of).find((stated) => unclaimed(stated) && (detail.alike?.(stated, claimed) ?? true));
}
