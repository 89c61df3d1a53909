import { LIST_MARK, plainBullet } from "../wrapped-lines.ts";
import { commonest, cover, endsSentence, firstWordWidth, type Line, overlap, runsOf, type Span } from "./span.ts";
import type { Join } from "./spelling.ts";

// In ems. Text is set no looser than the first unless a document's own spacing says so, and never than the second.
const USUAL_LEADING = 1.4;
const WIDEST_LEADING = 2.6;
// A shorter line than this, in ems, is an entry in a list or an address, however well it fills its column.
const SHORTEST_WRAPPED = 10;

export interface Paragraph extends Span {
  lastY: number;
}

/** The distance between baselines within a document's paragraphs, in ems. */
export function leadingOf(lines: Line[]): number {
  const distances = lines.flatMap((line, i): [number, number][] => {
    const above = lines[i - 1];
    const wrapped =
      above &&
      line.cells.length === 1 &&
      above.right - above.left > line.size * SHORTEST_WRAPPED &&
      !endsSentence(above.text);
    const distance = wrapped ? Math.round(((line.y - above.y) / line.size) * 20) / 20 : 0;
    return distance > 0.8 && distance < WIDEST_LEADING ? [[distance, 1]] : [];
  });
  return Math.max(USUAL_LEADING, (commonest(distances) ?? 0) * 1.15);
}

export function paragraphsOf(lines: Line[], leading: number, join: Join): Paragraph[] {
  const together = (above: Line, line: Line, i: number): boolean => {
    const near = lines.slice(Math.max(0, i - 4), i + 3).filter((other) => overlap(other, above) > 0);
    return wraps(above, line, Math.max(above.right, ...near.map(({ right }) => right)), leading);
  };
  const paragraphs = runsOf(lines, together).map((run) => ({
    ...cover(run, plainBullet(join(run.map(({ text }) => text)))),
    y: run[0]?.y ?? 0,
    lastY: run.at(-1)?.y ?? 0,
  }));
  return aroundFootnotes(paragraphs, join);
}

function wraps(above: Line, line: Line, margin: number, leading: number): boolean {
  if (Math.abs(above.size - line.size) > line.size * 0.12) return false;
  const distance = (line.y - above.y) / line.size;
  const open = !endsSentence(above.text);
  if (opensItem(above, line)) return false;
  // A sentence also goes on at the top of the next column.
  if (open && /^\p{Ll}/u.test(line.text) && distance < WIDEST_LEADING && (distance < 0 || above.bold === line.bold))
    return true;
  if (distance <= 0 || distance > leading || overlap(above, line) <= 0) return false;
  if (above.right - above.left < line.size * SHORTEST_WRAPPED) return false;
  if (line.bold && !above.bold && !open) return false;
  if (!open && line.left - above.left > line.size * 0.7 && !LIST_MARK.test(above.text)) return false;
  return above.right + firstWordWidth(line) > margin;
}

/** "(b)", "12." and a dash may also be where a sentence happened to wrap. */
function opensItem(above: Line, line: Line): boolean {
  if (!LIST_MARK.test(line.text)) return false;
  const midSentence =
    /[a-z,]$/.test(above.text.slice(-1)) && above.right - above.left > above.size * 2 * SHORTEST_WRAPPED;
  return !(
    midSentence &&
    /^[(\d–]/.test(line.text) &&
    Math.abs(line.left - above.left) < 1 &&
    !LIST_MARK.test(above.text)
  );
}

/** Footnotes at the foot of a column cut the sentence that goes on in the next. They are put after it. */
function aroundFootnotes(paragraphs: Paragraph[], join: Join): Paragraph[] {
  const whole: Paragraph[] = [];
  for (const paragraph of paragraphs) {
    const isNote = ({ size }: Paragraph): boolean => size < paragraph.size * 0.92;
    const cut = /^\p{Ll}/u.test(paragraph.text) ? whole.findLast((above) => !isNote(above)) : undefined;
    if (cut && cut !== whole.at(-1) && cut.lastY > paragraph.y && !endsSentence(cut.text))
      cut.text = join([cut.text, paragraph.text]);
    else whole.push(paragraph);
  }
  return whole;
}
