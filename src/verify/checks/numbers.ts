import { derived } from "../facts/arithmetic.ts";
import { bearsOut, type Quantity } from "../facts/quantities.ts";
import { type Comparison, DOUBT, FAULT, type Finding } from "../finding.ts";
import { type Detail, swappedFor } from "./swap.ts";

// "A year" and "one of" say too little to be held against a claim, though in a source they can bear one out.
const VAGUE = /^(?:an?\b|(?:one|once|first|second|third|half)$)/i;

const QUANTITY: Detail<Quantity> = {
  of: ({ quantities }) => quantities,
  agree: bearsOut,
  alike: (stated, claimed) => !VAGUE.test(stated.text) && kindOf(stated) === kindOf(claimed),
};

function kindOf({ text, unit }: Quantity): string {
  return unit?.measures ?? (/^(?:1[5-9]|20)\d\d$/.test(text) ? "year" : "count");
}

/** Each number is in the source with the same unit, or follows from such numbers by arithmetic that is shown. */
export function checkNumbers(comparison: Comparison): Finding[] {
  const { claim, grounds, question, translated } = comparison;
  const among = (stated: Quantity[]) => (claimed: Quantity) => stated.some((other) => bearsOut(other, claimed));
  const [inSource, inQuestion] = [among(grounds.quantities), among(question.quantities)];
  const quantities = claim.quantities.filter(({ text }) => !VAGUE.test(text));
  const computed = derived(
    claim.text,
    quantities,
    quantities.filter((known) => inSource(known) || inQuestion(known)),
  );

  return quantities.flatMap((claimed): Finding | [] => {
    if (computed.has(claimed)) return [];
    const rival = translated ? undefined : swappedFor(claimed, QUANTITY, comparison);
    if (rival)
      return { check: "number", risk: FAULT, reason: `It says ${claimed.text} where the source says ${rival.text}.` };
    if (inSource(claimed)) return [];
    // A claim may count what the source lists, or set the asker's figure beside the source's.
    const counted = claimed.spelled && (translated || !claimed.unit);
    const compared = inQuestion(claimed) && quantities.some(inSource);
    return {
      check: "number",
      risk: counted || compared ? DOUBT : FAULT,
      reason: `The source doesn't say ${claimed.text}.`,
    };
  });
}
