import type { Language } from "../text/language.ts";
import { sentences } from "../text/sentences.ts";
import { type DateMention, datesIn, withoutDates } from "./facts/dates.ts";
import { keysOf } from "./facts/keys.ts";
import { type Name, namesIn } from "./facts/names.ts";
import { type Quantity, quantitiesIn } from "./facts/quantities.ts";

const PIECE = /\S.{0,699}(?=\s|$)|\S{1,700}/gsu;

/** A claim or a source's sentence, read for what the checks compare. */
export interface Statement {
  text: string;
  keys: Set<string>;
  quantities: Quantity[];
  dates: DateMention[];
  names: Name[];
  /** The heading or lead-in, such as "Not allowed", under which it opens an item of a list. */
  ruledOutBy?: string | undefined;
}

/** Text with no full stops, such as a transcript, is taken in pieces: comparing two sentences costs their product. */
export function statementsIn(text: string): string[] {
  return sentences(text).flatMap((sentence) => sentence.match(PIECE) ?? []);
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
