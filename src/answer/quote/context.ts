import { leadsIn } from "../../search/blocks.ts";
import { terms } from "../../text/terms.ts";
import { type Excerpt, lengthOf } from "./excerpts.ts";

const POINTS_BACK =
  /^(?:It|Its|They|Their|These|Those|This|That|Such|Here|He|She|His|Her|However|But|Otherwise|Instead|Then|After that|Er|Sie|Dies\p{L}*|Est[aeo]s?|Él|Он[аио]?|Это|Эт[аи]|Этот)(?!\p{L})|^[他她它这]/u;
const POINTS_BACK_LATER = /^[^,]{1,50}, (?:he|she|they|this|these)\b/;
const NUMBERED = /^\s*\d/;
/** What can be read at a glance in a chat. The best excerpt and its context may be longer. */
export const LONGEST_ANSWER = 560;
const LONGEST_LIST = 900;
// Up to this length, a list is better shown whole than with one item picked out.
const SHORT_LIST = 250;
// Short numbered items are the steps of a procedure, and one is no use without the others.
const LONGEST_STEP = 120;

function restates(answer: Excerpt, question: Excerpt): boolean {
  const [said, asked] = [terms(answer.text, answer.hit.language), terms(question.text, answer.hit.language)];
  return asked.filter((term) => said.includes(term)).length * 2 > asked.length;
}

/** A sentence that only turns from the one before can be read without it, and is when the two are long. */
function isBurden(before: Excerpt, excerpt: Excerpt): boolean {
  return /^(?:However|But)\b/.test(excerpt.text) && lengthOf([before, excerpt]) > LONGEST_ANSWER;
}

export function pointsBack({ kind, text }: Excerpt): boolean {
  return kind === "sentence" && (POINTS_BACK.test(text) || POINTS_BACK_LATER.test(text));
}

/** An excerpt with whatever a reader needs beside it, out of `all` those of its passage, in their order. */
export function withContext(excerpt: Excerpt, all: Excerpt[]): Excerpt[] {
  const { kind, text, place, block, asked } = excerpt;
  const [before, after] = [all[place - 1], all[place + 1]];
  const needed = new Set([excerpt]);

  if (before?.block === block && pointsBack(excerpt) && !isBurden(before, excerpt)) needed.add(before);
  // "No." and "In cupboard 7." mean nothing without their question, which may not be quite the one that was asked.
  if (asked && !restates(excerpt, asked)) needed.add(asked);

  const list = all.filter((other) => other.block === block);
  const whole = kind === "item" && lengthOf(list) <= (NUMBERED.test(text) ? list.length * LONGEST_STEP : SHORT_LIST);
  const led = [...needed].filter((each) => leadsIn(each.text) || each.kind === "item");
  const following = whole ? list : all.filter(({ lead }) => lead && led.includes(lead));
  for (const each of following) if (lengthOf([...needed, each]) <= LONGEST_LIST) needed.add(each);
  if (leadsIn(text) && after && following.length === 0) needed.add(after);

  for (const each of needed) if (each.lead) needed.add(each.lead);
  return [...needed].sort((a, b) => a.place - b.place);
}

/** Sentences that make `chosen` read on: one that was skipped between two of them, and one that goes on from the first. */
export function connectives(chosen: Excerpt[], best: Excerpt, all: Excerpt[]): Excerpt[] {
  return all.filter(({ kind, place, block, text }) => {
    const isChosen = (other: Excerpt | undefined): boolean => other?.block === block && chosen.includes(other);
    const [before, after] = [all[place - 1], all[place + 1]];
    return kind === "sentence" && isChosen(before) && (isChosen(after) || (before === best && POINTS_BACK.test(text)));
  });
}
