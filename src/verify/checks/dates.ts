import { type DateMention, sameDate } from "../facts/dates.ts";
import { type Comparison, DOUBT, FAULT, type Finding } from "../finding.ts";
import { type Detail, swapFinding, swappedFor } from "./swap.ts";

const DATE: Detail<DateMention> = {
  of: ({ dates }) => dates,
  agree: sameDate,
  alike: (stated, claimed) => stated.kind === claimed.kind,
};

export function checkDates(comparison: Comparison): Finding[] {
  const { claim, grounds, question } = comparison;
  const stated = [grounds.titles, ...grounds.sentences].flatMap(DATE.of);
  return claim.dates.flatMap((claimed): Finding | [] => {
    const rival = swappedFor(claimed, DATE, comparison);
    if (rival) return swapFinding("date", claimed, rival);
    if (stated.some((date) => sameDate(date, claimed))) return [];
    // "Monday to Friday" covers the Wednesday that was asked about.
    const asked = question.dates.some((date) => sameDate(date, claimed));
    return { check: "date", risk: asked ? DOUBT : FAULT, reason: `The source doesn't say ${claimed.text}.` };
  });
}
