import { expect, it } from "vitest";
import { findQuote, wordsAt } from "../../src/verify/find-quote.ts";

const SOURCE =
  "Don’t park in the yard. Bikes are “fine” – anywhere.\n\n- Ask first.\n| Size | Price |\n| Large | 4.50 |";
const quoted = (quote: string) => wordsAt(findQuote(quote, SOURCE), SOURCE);

it.each([
  ["park in the yard", "Don’t park in the yard."],
  ['bikes are "fine" - anywhere', "Bikes are “fine” – anywhere."],
  ["the yard. Bikes", "Don’t park in the yard. Bikes are “fine” – anywhere."],
  ["Don't park ... Ask first", "Don’t park in the yard. … - Ask first."],
  ["Large 4.50", "| Size | Price |\n| Large | 4.50 |"],
])("gives the source's own whole sentences for %j", (quote, own) => {
  expect(quoted(quote)).toBe(own);
});

it.each(["", "…", "park in the street", "Ask first … Don't park"])("finds nothing for %j", (quote) => {
  expect(findQuote(quote, SOURCE)).toEqual([]);
});
