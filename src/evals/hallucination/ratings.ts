import { supportOf } from "../../verify/finding.ts";
import { freeChecks } from "../../verify/free-checks.ts";
import { groundsOf } from "../../verify/grounds.ts";
import type { Evidence, HallucinationDeps } from "./sources.ts";

// Each fact checker has a scale of its own, in free text. Anything between true and false decides nothing.
const TRUE = /^\W*(?:mostly )?(?:true|correct|accurate)\W*$/i;
const FALSE =
  /^\W*(?:(?:mostly|this is|that['’]s) )?(?:false|fake|incorrect|inaccurate|wrong|untrue|not true|hoax|fabricated|pants on fire|(?:three|four) pinocchios)\b/i;
/** Stricter than for support: a false claim and a true one may differ by a word. */
const SAME_CLAIM = 0.9;

/** Whether a text can bear a claim out: it was not put to a fact checker, or it was found true. */
export function isCredible({ rating }: Evidence): boolean {
  return rating === undefined || TRUE.test(rating);
}

/** The fact check that found this very claim false. Each must say all that the other does. */
export async function refutationOf(
  claim: string,
  found: Evidence[],
  { models, notices }: HallucinationDeps,
): Promise<Evidence | undefined> {
  const follows = async (text: string, from: string): Promise<boolean> =>
    supportOf(
      await freeChecks(text, groundsOf([{ text: from }]), { question: "", embedder: models.embedder, notices }),
    ) >= SAME_CLAIM;
  for (const evidence of found.filter(({ rating = "" }) => FALSE.test(rating))) {
    if ((await follows(claim, evidence.text)) && (await follows(evidence.text, claim))) return evidence;
  }
  return undefined;
}
