import type { Language } from "../text/language.ts";
import { type DateMention, datesIn, withoutDates } from "./facts/dates.ts";
import { keysOf } from "./facts/keys.ts";
import { type Name, namesIn } from "./facts/names.ts";
import { type Quantity, quantitiesIn } from "./facts/quantities.ts";

/** A claim or a source's sentence, read for what the checks compare. */
export interface Statement {
  text: string;
  keys: Set<string>;
  quantities: Quantity[];
  dates: DateMention[];
  names: Name[];
}

export function statement(text: string, language: Language): Statement {
  const dates = datesIn(text);
  const undated = withoutDates(text, dates);
  return {
    text,
    keys: new Set(keysOf(text, language)),
    quantities: quantitiesIn(undated),
    dates,
    names: namesIn(undated, language),
  };
}
