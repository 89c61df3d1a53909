import { isEnglish, type Language, languageOf } from "../text/language.ts";
import { withoutPlanted } from "./checks/planted.ts";
import { shareIn } from "./facts/keys.ts";
import { type Quantity, quantitiesIn, scaleOfFigures } from "./facts/quantities.ts";
import { linesOf } from "./facts/ruled-out.ts";
import { type Statement, statement, statementsIn } from "./statement.ts";

export interface Source {
  text: string;
  /** What holds for all of the text: a document's name and headings, or the query behind some rows. */
  title?: string;
}

/** The sources of a claim, read once for all the checks. */
export interface Grounds {
  text: string;
  lowerCase: string;
  language: Language;
  english: boolean;
  sentences: Statement[];
  titles: Statement;
  keys: Set<string>;
  quantities: Quantity[];
}

const NEAREST = 30;

export function groundsOf(sources: Source[]): Grounds {
  const lines = sources.flatMap(({ text, title }) => linesOf(withoutPlanted(text), title));
  const body = lines.map(({ text }) => text).join("\n");
  const language = languageOf(body);
  const titles = statement(sources.map(({ title }) => title).join("\n"), language);
  const text = `${titles.text}\n${body}`;
  const scale = scaleOfFigures(text) ?? 1;
  const withScale = (quantities: Quantity[]): Quantity[] =>
    quantities.flatMap((plain) => (scale > 1 && plain.scale === 1 ? [plain, { ...plain, scale }] : plain));
  const read = lines
    .flatMap(({ text, ruledOutBy }) =>
      statementsIn(text).map((sentence, i) => ({
        ...statement(sentence, language),
        ruledOutBy: i === 0 ? ruledOutBy : undefined,
      })),
    )
    .map((sentence) => ({ ...sentence, quantities: withScale(sentence.quantities) }));
  return {
    text,
    lowerCase: text.toLowerCase(),
    language,
    english: isEnglish(body),
    sentences: read,
    titles,
    keys: new Set([titles, ...read].flatMap(({ keys }) => [...keys])),
    quantities: withScale(quantitiesIn(text)),
  };
}

/** The sentences that share words with a claim, those that share most first. */
export function nearest(claim: Statement, { sentences }: Grounds): Statement[] {
  return sentences
    .map((sentence) => ({ sentence, share: shareIn(claim.keys, sentence.keys) }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share || a.sentence.keys.size - b.sentence.keys.size)
    .slice(0, NEAREST)
    .map(({ sentence }) => sentence);
}
