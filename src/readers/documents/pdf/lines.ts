import { LIST_MARK } from "../wrapped-lines.ts";
import { cover, isNumeric, type Line, runsOf, type Span } from "./span.ts";

const FOOTNOTE_MARK = /^(?:\(\w{1,2}\))+$/;
const LEADER = / ?(?:[.·_] ?){5,}/g;
const NUMBERING = /^(?:(?:\p{L}{1,8} )?\d{1,2}[A-Z]?(?:\.\d{1,2})*\.|\d{1,2}(?:\.\d{1,2})+|[A-Z]\.|[o§*†‡])$/u;

/** Makes cells of the spans on a baseline. Signs, bullets and numbering stand apart on the page, and are no cells. */
export function toLine(row: Span[]): Line {
  const spans = row
    .flatMap(apart)
    .map((span) => ({ ...span, text: isNumeric(span.text) ? span.text.replaceAll(" ", "") : span.text }));
  const cells = runsOf(spans, (before, span, i) => {
    if (/^[$€£¥(]$/.test(before.text) || /^[)%]{1,3}$/.test(span.text)) return true;
    if (FOOTNOTE_MARK.test(span.text) && span.size < before.size * 0.85 && span.left - before.right < before.size)
      return true;
    if (i === 1 && spans.length === 2 && !isNumeric(span.text) && isMark(before)) return true;
    return span.left - before.right < span.size * 0.3 && !(isNumeric(before.text) && isNumeric(span.text));
  }).map((run) => cover(run, run.map((span, i) => glue(run[i - 1], span) + span.text).join("")));
  const whole = cover(cells.length > 0 ? cells : row, cells.map(({ text }) => text).join(" "));
  return { ...whole, cells, lastY: whole.y };
}

const isMark = ({ text }: Span): boolean => NUMBERING.test(text) || LIST_MARK.exec(`${text} `)?.[0] === `${text} `;

function glue(before: Span | undefined, span: Span): string {
  if (!before || /^[$€£¥(]$/.test(before.text) || /^[)%]+$/.test(span.text)) return "";
  return span.left - before.right < span.size * 0.1 ? "" : " ";
}

/** Dot leaders part a label from its figure, and a currency sign at the end of a figure belongs to the next. */
function apart(span: Span): Span[] {
  const [, figure, sign] = /^([^$]{0,30}[\d)—%]) ?(\$)$/.exec(span.text) ?? [];
  const texts = figure && sign ? [figure, sign] : span.text.split(LEADER);
  if (texts.length === 1) return [span];
  const step = (span.right - span.left) / span.text.length;
  let from = 0;
  return texts.filter(Boolean).map((text) => {
    const at = span.text.indexOf(text, from);
    from = at + text.length;
    return { ...span, text, left: span.left + at * step, right: span.left + from * step };
  });
}
