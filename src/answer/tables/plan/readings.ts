import type { StoredColumn, StoredTable, Value } from "../../../tables/table.ts";
import { findNames } from "./find-names.ts";
import { findPeriods } from "./find-periods.ts";
import { findRelations } from "./find-relations.ts";
import { findValues } from "./find-values.ts";
import { type Candidate, COST, isKeyword, keyword, type Mention } from "./mention.ts";
import { KEYWORDS } from "./phrases.ts";
import { phraseOf, type Token } from "./tokens.ts";

/** A way to account for every word of a question. Its fillers have been dropped. */
export interface Reading {
  mentions: Mention[];
  cost: number;
}

const LONGEST_KEYWORD = 3;
const BEAM = 300;

const isSameSpan = (a: Candidate, b: Candidate): boolean => a.start === b.start && a.end === b.end;

/** `lookedUp` holds values that were found in the rows, beyond those that are kept with the table. */
export function findCandidates(
  question: string,
  tokens: Token[],
  table: StoredTable,
  today: Date,
  lookedUp?: Map<StoredColumn, Value[]>,
): Candidate[] {
  const names = findNames(tokens, table);
  // A column's own name is never taken for part of a value.
  const values = table.columns
    .flatMap((column) => findValues(question, tokens, column, lookedUp?.get(column)))
    .filter(
      (value) =>
        value.cost !== COST.part || !names.some((name) => name.cost <= COST.inflected && isSameSpan(name, value)),
    );
  const numbers = tokens.flatMap(({ number, raw }, start): Candidate[] => {
    if (number === undefined) return [];
    const mention: Mention = { kind: "number", number, percent: /%|percent/i.test(raw) };
    return [{ start, end: start + 1, cost: COST.plain, mentions: [mention] }];
  });
  // A word that is surely a value is never passed over as a filler: that would drop a condition in silence.
  const isValue = (found: Candidate): boolean =>
    values.some((value) => value.cost === COST.exact && isSameSpan(value, found));
  const keywords = findKeywords(tokens).filter((found) => !(isKeyword(found.mentions[0], "filler") && isValue(found)));
  return [
    ...keywords,
    ...names,
    ...values,
    ...findRelations(tokens, values),
    ...findPeriods(tokens, table, today),
    ...numbers,
  ];
}

function findKeywords(tokens: Token[]): Candidate[] {
  const found: Candidate[] = [];
  for (let start = 0; start < tokens.length; start++) {
    for (let end = start + 1; end <= Math.min(tokens.length, start + LONGEST_KEYWORD); end++) {
      const word = KEYWORDS.get(phraseOf(tokens.slice(start, end)));
      if (word) found.push({ start, end, cost: COST.plain, mentions: [keyword(word)] });
    }
  }
  return found;
}

/** The cheapest ways to cover all the tokens with candidates, cheapest first. */
export function readingsOf(tokens: Token[], candidates: Candidate[]): Reading[] {
  type Path = Reading & { filler?: string | undefined };
  let paths: Path[] = [{ mentions: [], cost: 0 }];
  const ending: Path[][] = tokens.map(() => []);
  for (const [start, token] of tokens.entries()) {
    for (const { end, cost, mentions } of candidates.filter((candidate) => candidate.start === start)) {
      const filler = isKeyword(mentions[0], "filler");
      const said = tokens
        .slice(start, end)
        .map(({ raw }) => raw)
        .join(" ");
      for (const path of paths) {
        const added = filler ? [] : mentions.map((mention) => ({ ...mention, said, after: path.filler }));
        const word = token.text === "the" ? path.filler : token.text;
        ending[end - 1]?.push({
          mentions: [...path.mentions, ...added],
          cost: path.cost + cost,
          filler: filler ? word : undefined,
        });
      }
    }
    paths = (ending[start] ?? []).sort((a, b) => a.cost - b.cost).slice(0, BEAM);
  }
  return paths;
}
