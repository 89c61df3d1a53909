import { oneLine } from "../../../text/clean.ts";
import type { Annotation, PdfPage, TextItem } from "./open-pdf.ts";
import { cover, isNumeric, onOneLine, runsOf, type Span } from "./span.ts";

/** The text of a page that runs in one direction, turned upright. */
export interface Layer {
  spans: Span[];
  top: number;
  bottom: number;
}

/** Whether each font of a document is bold, by pdf.js's name for it. */
export type Weights = Map<string, boolean>;

// Gaps, in ems. Kerning stays under the first; a space, even in justified text, nearly always under the second.
const WORD_GAP = 0.12;
const CELL_GAP = 0.85;
const NARROW_CELL_GAP = 0.4;
// A scan's hidden text is a little askew. A watermark is far more so, and becomes a layer of its own.
const ANGLE_STEP = Math.PI / 12;
const FIELD_SIZE = 10;
const BOLD_NAME = /bold|black|heavy|demi|-medi\b|cmbx|sfbx|[-,.]bd?$/i;
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u;

/** A page's text in layers, the fullest first. */
export async function pageText(page: PdfPage, weights: Weights, hasForm: boolean): Promise<Layer[]> {
  const drawn = (await page.getTextContent()).items.filter(({ str }) => str);
  await learnWeights(page, drawn, weights);
  const items = hasForm ? [...drawn, ...(await page.getAnnotations()).flatMap(fieldItems)] : drawn;
  const byAngle = new Map<number, TextItem[]>();
  for (const item of items) {
    const [a, b] = item.transform;
    const steps = Math.round((Math.atan2(b, a) - (item.dir === "ttb" ? Math.PI / 2 : 0)) / ANGLE_STEP);
    const angle = ((steps + 24) % 24) * ANGLE_STEP;
    byAngle.get(angle)?.push(item) ?? byAngle.set(angle, [item]);
  }
  return [...byAngle]
    .sort((a, b) => length(b[1]) - length(a[1]))
    .map(([angle, turned]) => layer(turned, angle, page.view, weights))
    .filter(({ spans }) => spans.length > 0);
}

const length = (items: TextItem[]): number => items.reduce((sum, { str }) => sum + str.length, 0);

/** pdf.js tells a font's real name only once a page that uses it has been prepared for drawing. */
async function learnWeights(page: PdfPage, items: TextItem[], weights: Weights): Promise<void> {
  const fonts = new Set(items.map(({ fontName }) => fontName).filter((font) => !weights.has(font)));
  if (fonts.size === 0) return;
  // Without the names, only bold headings are missed.
  await page.getOperatorList().catch(() => undefined);
  for (const font of fonts) {
    weights.set(font, page.commonObjs.has(font) && BOLD_NAME.test(page.commonObjs.get(font)?.name ?? ""));
  }
}

/** What was typed into a form is kept apart from the page's own text. */
function fieldItems({ fieldType, fieldValue, password, hidden, rect }: Annotation): TextItem[] {
  const str = oneLine([fieldValue ?? []].flat().join(", "));
  if (!str || password || hidden || (fieldType !== "Tx" && fieldType !== "Ch")) return [];
  const [left, bottom, right, top] = rect;
  const y = Math.max(bottom, top - 2 * FIELD_SIZE) + FIELD_SIZE / 3;
  const width = Math.min(right - left, (str.length * FIELD_SIZE) / 2);
  return [
    { str, transform: [FIELD_SIZE, 0, 0, FIELD_SIZE, left, y], width, height: FIELD_SIZE, dir: "ltr", fontName: "" },
  ];
}

/** Right-to-left text is mirrored, so that every later step can take lines to start at the left. */
function layer(items: TextItem[], angle: number, view: PdfPage["view"], weights: Weights): Layer {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const down = (x: number, y: number): number => x * sin - y * cos;
  const mirrored = length(items.filter(({ dir }) => dir === "rtl")) > length(items) / 3;
  const pieces = items.flatMap(({ str, transform, width, height, dir, fontName }, order): Span[] => {
    const [, , c, d, x, y] = transform;
    const text = legible(str);
    if (!text.trim()) return [];
    const [start, extent] = [x * cos + y * sin, dir === "ttb" ? height : width];
    const left = mirrored ? -start - extent : start;
    const size = Math.hypot(c, d) || 1;
    return [{ text, left, right: left + extent, y: down(x, y), size, bold: weights.get(fontName) ?? false, order }];
  });
  const corners = [down(view[0], view[1]), down(view[0], view[3]), down(view[2], view[1]), down(view[2], view[3])];
  const once = pieces.filter((piece, i) => !overprints(pieces[i - 1], piece));
  return {
    spans: spansOf(once).map((run) => joinPieces(run, mirrored)),
    top: Math.min(...corners),
    bottom: Math.max(...corners),
  };
}

/** Symbol fonts put their bullets in the private use area; anything else there has no known meaning. */
function legible(text: string): string {
  return text
    .replace(/^[\uf06c-\uf076\uf0a7\uf0a8\uf0b7\uf0d8\uf0fc]/, "•")
    .replace(/[\p{Co}\p{Cc}\ufffd\u200b]/gu, "");
}

/** Some programs make text bold by drawing it twice. */
function overprints(before: Span | undefined, piece: Span): boolean {
  if (before?.text !== piece.text) return false;
  return Math.hypot(before.left - piece.left, before.y - piece.y) < piece.size * 0.1;
}

/** A narrow gap also ends a span where other spans start after it: that is the edge of a tightly set column. */
function spansOf(pieces: Span[]): Span[][] {
  const starts = new Map<number, number>();
  const stop = (piece: Span | undefined): number => Math.round((piece?.left ?? 0) * 2);
  for (const [first] of runsOf(pieces, (a, b) => onOneLine(a, b) && gap(a, b) < CELL_GAP)) {
    starts.set(stop(first), (starts.get(stop(first)) ?? 0) + 1);
  }
  return runsOf(pieces, (a, b) => {
    const tight = (isNumeric(a.text) && isNumeric(b.text)) || (starts.get(stop(b)) ?? 0) >= 3;
    return onOneLine(a, b) && gap(a, b) < (tight ? NARROW_CELL_GAP : CELL_GAP);
  });
}

/** In ems, whichever of the two is drawn first. */
const gap = (a: Span, b: Span): number => Math.max(b.left - a.right, a.left - b.right) / Math.max(a.size, b.size);

function joinPieces(pieces: Span[], mirrored: boolean): Span {
  const placed = pieces.toSorted((a, b) => a.left + a.right - b.left - b.right);
  // Words in the other direction, such as a Latin name in an Arabic line, are read from their far end.
  const against = ({ text }: Span): boolean =>
    mirrored ? /[\p{L}\d]/u.test(text) && !RIGHT_TO_LEFT.test(text) : RIGHT_TO_LEFT.test(text);
  const read = runsOf(placed, (a, b) => against(a) && against(b)).flatMap((run) => run.reverse());
  const text = read.map((piece, i) => between(read[i - 1], piece) + piece.text).join("");
  return cover(pieces, oneLine(mirrored ? mendArabic(text) : text));
}

/** pdf.js turns the lam-alef ligature round (which shows after the article) and loses a space after a Latin word. */
function mendArabic(text: string): string {
  return text
    .replace(/\u0627([\u0622\u0623\u0625\u0627])\u0644/g, "\u0627\u0644$1")
    .replace(/[a-z](?=[\u0621-\u064a])/gi, "$& ");
}

function between(before: Span | undefined, piece: Span): string {
  if (!before) return "";
  const size = Math.max(before.size, piece.size);
  if (gap(before, piece) > WORD_GAP) return " ";
  // Run together, 2019 and the mark of footnote 4 would read as 20194.
  const raised = before.y - piece.y > size * 0.2 && piece.size < size * 0.9;
  return raised && /\d[.,]?$/.test(before.text.slice(-2)) && /^\d/.test(piece.text) ? "^" : "";
}
