import { opensNegated } from "./checks/negation.ts";
import { linesOf } from "./facts/ruled-out.ts";
import { marksIn, withoutMarks } from "./marks.ts";
import { statementsIn } from "./statement.ts";

export interface TextClaim {
  /** As it was written. */
  text: string;
  /** Without its marks, its list marker and its talk of the sources. */
  content: string;
  /** The numbers in its `[n]` marks. */
  marks: number[];
}

const anyOf = (patterns: string[], flags: string): RegExp => new RegExp(patterns.join("|"), flags);

const SOURCES = "(?:passages?|sources?|documents?|articles?|contexts?|texts?|information|news|summary)";
const WHICH = "(?:(?:the|these|this|given|provided|above|available|first|second|third|three|two|all|both) ){0,4}";
const NUMBERS = String.raw`\d{1,2}(?:(?:,|, and| and| ?&| ?-) ?\d{1,2}){0,9}\b`;
const NOT = String.raw`(?: not|n['’]t) (?:\w+ly )?`;
const DETAILS = String.raw`(?:\w+ ){0,3}(?:information|details?|instructions|answer|guidance|explanation|steps)`;
const ADVISES = String.raw`^(?:\w+[,:] )?(?:if [^,]{0,100}, )?(?:please |you (?:can|may) |it(?: is|['’]s) \w+ to )?`;

/** Words that point at a source or a place in the answer. */
const FRAMING = anyOf(
  [
    String.raw`\b(?:based on|according to|(?:as )?(?:\w{2,12}ed|shown|given|found) in) ${WHICH}${SOURCES}(?: ${NUMBERS})?(?: provided| given)?`,
    String.raw`\b${WHICH}(?:passage|source|step|option|method)s? ${NUMBERS}`,
    String.raw`\b(?:to (?:summari[sz]e|sum up)|in conclusion|of course)\b`,
    String.raw`\b(?:in|within|under) \d+ words(?: or (?:less|fewer))?|\(\d+ words\)|word count: \d+`,
    String.raw`^\W{0,8}\d{1,2}[.)]\s|\*\*|^#+ `,
  ],
  "gi",
);
/** Courtesies, lead-ins, and remarks on what the sources lack. None of them states a fact. */
const ASIDE = anyOf(
  [
    String.raw`^\W*(?:sure|certainly|of course|okay|sorry|thanks?|good luck)\b\D{0,30}$`,
    String.raw`^(?=\D{0,200}:\W*$)(?:.*\b(?:here|follow\w*|steps|below|these|ways)\b|\W*(?:\w+\W+){0,4}$)`,
    String.raw`^\D{0,200}\b(?:by|as|to|are|includes?):\W*$`,
    String.raw`\b(?:hope (?:this|that) helps|let me know|I apologi[sz]e|I['’]m sorry|I do${NOT}(?:know|have))`,
    String.raw`\bI(?: am unable|['’]m unable| cannot| can['’]t| could${NOT})`,
    String.raw`\b(?:unable to|cannot|can['’]t|(?:im|not )possible to) (?:\w+ly )?(?:answer|be answered|(?:provide|give) ${DETAILS})`,
    String.raw`\b${SOURCES}(?: ${NUMBERS})?(?: provided| given)? (?:do|does|did)${NOT}(?:provide|contain|give|offer|include)`,
    String.raw`\b(?:do|does|did)${NOT}(?:mention|specify|explain|say|(?:provide|contain|give|offer) ${DETAILS})`,
    String.raw`\bthere (?:is|was) no mention\b`,
    String.raw`${ADVISES}(?:consult|refer to) (?:${WHICH}(?:passages|sources)|(?:further|other|additional) (?:re)?sources) (?:for|or)\b\D*$`,
    String.raw`\b(?:none|neither) of ${WHICH}${SOURCES}`,
    String.raw`\b(?:no ${DETAILS}|no mention|not (?:\w+ly )?(?:mentioned|provided|specified|stated))\b.{0,120}\b(?:passage|source|context)`,
  ],
  "i",
);
// "The sources don't say, but it is 30 days" states a fact all the same.
const TURN = /;|,? (?=(?:but|however|although|though|which)\b)/i;

/** The sentences of a text that state something. */
export function splitClaims(answer: string): TextClaim[] {
  // A mark after the full stop belongs to the sentence before it.
  const joined = answer.replace(/([.!?。]) ?((?:\[\d{1,3}\] ?){0,9}\[\d{1,3}\])/g, " $2$1");
  return linesOf(joined).flatMap(({ text: line, ruledOutBy }) =>
    statementsIn(line)
      .map((text) => ({ text, content: contentOf(text), marks: marksIn(text) }))
      .filter(({ content }) => /[\p{L}\p{N}]/u.test(content))
      .map((claim, i) => (ruledOutBy && i === 0 ? { ...claim, content: negated(claim.content) } : claim)),
  );
}

/** An item of a list under "You may not:" claims the opposite of what it says alone. */
function negated(item: string): string {
  if (opensNegated(item)) return item;
  return `Not ${item.replace(/^[-*+•]\s+/, "").replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase())}`;
}

function contentOf(sentence: string): string {
  const unframed = (text: string): string => text.replace(FRAMING, "").trim();
  return withoutMarks(sentence)
    .split(TURN)
    .filter((part) => !ASIDE.test(part) && !ASIDE.test(unframed(part)))
    .map(unframed)
    .join(", ");
}
