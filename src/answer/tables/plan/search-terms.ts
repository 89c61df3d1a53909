import type { SearchTerm } from "../../../tables/rank.ts";
import { tableTerms } from "../../../tables/table-terms.ts";
import { EVENTS, IMPLYING, KEYWORDS, RELATIONS, SYNONYMS } from "./phrases.ts";
import { MONTHS } from "./tokens.ts";

const UNNEEDED = new Set(
  tableTerms(
    ...KEYWORDS.keys(),
    ...MONTHS,
    "year yearly quarter quarterly month monthly week weekly day daily Q next past yesterday headcount",
  ),
);
const ALTERNATIVES = [...SYNONYMS, ...IMPLYING, ...EVENTS, ...RELATIONS].map(({ said, written }) => ({
  said: said.flatMap((phrase) => tableTerms(phrase).slice(-1)),
  // Nearly every table has a date.
  written: tableTerms(...written).filter((term) => term !== "date"),
}));

/** The words by which a question's tables are found. It needn't have those for operations, dates and amounts. */
export function searchTerms(question: string): SearchTerm[] {
  return tableTerms(question).map((term) => ({
    forms: [
      term,
      term.replace(/^un(?=.{4})/, ""),
      ...ALTERNATIVES.flatMap(({ said, written }) => (said.includes(term) ? written : [])),
    ],
    needed: !UNNEEDED.has(term) && !/^\d|^k$/.test(term),
  }));
}
