import { sentences } from "../text/sentences.ts";
import { marksIn, withoutMarks } from "./marks.ts";

export interface TextClaim {
  /** As it was written. */
  text: string;
  /** Without its marks, its list marker and its talk of the sources. */
  content: string;
  /** The numbers in its `[n]` marks. */
  marks: number[];
}

const SOURCES = "(?:passages?|sources?|documents?|articles?|contexts?|texts?|information|news|summary)";
const WHICH = "(?:(?:the|these|this|given|provided|above|available|first|second|third|three|two|all|both) ){0,4}";
const NUMBERS = String.raw`\d{1,2}(?:(?:,|, and| and| ?&| ?-) ?\d{1,2}){0,9}\b`;
const FRAMING = new RegExp(
  [
    String.raw`\b(?:based on|according to|(?:as )?(?:\w{2,12}ed|shown|given) in) ${WHICH}${SOURCES}(?: ${NUMBERS})?(?: provided| given)?`,
    String.raw`\b${WHICH}(?:passage|source|step|option|method)s? ${NUMBERS}`,
    String.raw`\b(?:the|this) ${SOURCES} (?:also )?(?:says|states|mentions|notes|explains|describes|discusses|highlights)`,
    String.raw`\b(?:in|within|under) \d+ words(?: or (?:less|fewer))?|\(\d+ words\)|word count: \d+`,
    String.raw`^\W{0,8}\d{1,2}[.)]\s|\*\*|^#+ `,
  ].join("|"),
  "gi",
);
/** Sentences that speak of the answer or of what the sources lack, and so state no fact. */
const ASIDE = new RegExp(
  [
    String.raw`^\W*(?:sure|certainly|of course|okay|sorry|thanks?|good luck)\b[^.!:]{0,20}[.!]?$`,
    String.raw`\bhere(?:['’]s| is| are)\b.{0,200}:$`,
    String.raw`\b(?:hope (?:this|that) helps|let me know|I apologi[sz]e|I['’]m sorry|I (?:do not|don['’]t) (?:know|have))`,
    String.raw`\b(?:unable to|cannot|can['’]t|could not|couldn['’]t|not possible to) (?:\w+ )?(?:answer|be answered|determine|be determined)`,
    String.raw`\bI (?:am unable|cannot|can['’]t|could not|couldn['’]t)`,
    String.raw`\b${SOURCES}\b.{0,40}(?:\bnot|n['’]t) (?:\w+ly )?(?:provide|mention|contain|specify|say|state|give|offer|address|include)`,
    String.raw`\b(?:no (?:\w+ )?(?:information|mention)|not (?:\w+ly )?(?:mentioned|provided|specified|stated))\b.{0,120}\b${SOURCES}`,
  ].join("|"),
  "i",
);

/** The sentences of a text that state something. */
export function splitClaims(answer: string): TextClaim[] {
  // A mark after the full stop belongs to the sentence before it.
  const joined = answer.replace(/([.!?。]) ?((?:\[\d{1,3}\] ?){0,9}\[\d{1,3}\])/g, " $2$1");
  return sentences(joined)
    .filter((text) => !ASIDE.test(text))
    .map((text) => ({ text, content: withoutMarks(text).replace(FRAMING, "").trim(), marks: marksIn(text) }))
    .filter(({ content }) => /[\p{L}\p{N}]/u.test(content));
}
