import { derived } from "../facts/arithmetic.ts";
import { bearsOut, type Quantity } from "../facts/quantities.ts";
import { type Comparison, DOUBT, FAULT, type Finding } from "../finding.ts";
import { type Detail, swapFinding, swappedFor } from "./swap.ts";

// "A year" and "one of" are seldom meant as figures. They count against a claim only in the very place of another.
const VAGUE = /^(?:(?:an?|each|every|per)\b|(?:one|once|first|second|third|half)$)/i;

const QUANTITY: Detail<Quantity> = {
  of: ({ quantities }) => quantities,
  agree: bearsOut,
  alike(stated, claimed, inPlace) {
    if (VAGUE.test(stated.text) || kindOf(stated) !== kindOf(claimed)) return false;
    if (VAGUE.test(claimed.text)) return inPlace && claimed.unit !== undefined;
    return inPlace || kindOf(claimed) !== "count";
  },
};

function kindOf({ text, unit }: Quantity): string {
  return unit?.measures ?? (/^(?:1[5-9]|20)\d\d$/.test(text) ? "year" : "count");
}

/** Each number is in the source with the same unit, or follows from such numbers by arithmetic that is shown. */
export function checkNumbers(comparison: Comparison): Finding[] {
  const { claim, grounds, question, translated } = comparison;
  const among = (stated: Quantity[]) => (claimed: Quantity) => stated.some((other) => bearsOut(other, claimed));
  const [inSource, inQuestion] = [among(grounds.quantities), among(question.quantities)];
  const figures = claim.quantities.filter(({ text }) => !VAGUE.test(text));
  const known = figures.filter((figure) => inSource(figure) || inQuestion(figure));
  const computed = derived(claim.text, figures, known);

  return claim.quantities.flatMap((claimed): Finding | [] => {
    if (computed.has(claimed)) return [];
    const rival = translated ? undefined : swappedFor(claimed, QUANTITY, comparison);
    if (rival) return swapFinding("number", claimed, rival);
    if (inSource(claimed) || !figures.includes(claimed)) return [];
    // A claim may count what the source lists, repeat the 10 of the asker's "Windows 10", or weigh their figure.
    const counted = claimed.spelled && (translated || !claimed.unit);
    const asked = inQuestion(claimed) && (!claimed.unit || figures.some(inSource));
    const risk = counted || asked ? DOUBT : FAULT;
    return { check: "number", risk, reason: `The source doesn't say ${claimed.text}.` };
  });
}
