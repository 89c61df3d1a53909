// Sets text in lines. PDFKit has one font at a time and writes left to right, so other lines are drawn as pictures.
import { createRequire } from "node:module";
import { createCanvas, GlobalFonts, type SKRSContext2D } from "@napi-rs/canvas";
import { FONT_FAMILIES, FONT_NAME } from "../../../tables/chart.ts";
import { clean, oneLine } from "../../../text/clean.ts";

export interface Style {
  size: number;
  bold?: boolean;
  color?: string;
}

export interface Typesetter {
  widthOf(text: string, style: Style): number;
  wrap(text: string, width: number, style: Style): string[];
  draw(line: string, x: number, y: number, style: Style): void;
  /** Whether a letter has been drawn that no font of the machine has. */
  lacksFont(): boolean;
}

export const LINE_HEIGHT = 1.4;
/** Of a picture, to a point: about 290 dots an inch. */
const PIXELS = 4;
/** DejaVu's, as a share of the size. */
const ASCENT = 0.928;
const INK = "#1a1a1a";
/** What the embedded font has, and PDFKit can set: Latin, Greek, Cyrillic, and the common signs. */
const SETTABLE = /^[\u0020-\u052f\u1e00-\u2027\u2030-\u205f\u20a0-\u20b5\u2100-\u22ff]*$/;
const IN_NO_FONT = "\u{10fffd}";
const WORDS = new Intl.Segmenter("en", { granularity: "word" });
const CHARACTERS = new Intl.Segmenter("en", { granularity: "grapheme" });

const fontFile = (bold = false): string =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${bold ? "-Bold" : ""}.ttf`);
for (const bold of [false, true]) GlobalFonts.registerFromPath(fontFile(bold), FONT_NAME);

// The canvas falls back only on fonts that it is told of.
const FAMILIES = [FONT_FAMILIES, ...GlobalFonts.families.map(({ family }) => `"${family.replace(/["',]/g, "")}"`)].join(
  ", ",
);

function inStyle(context: SKRSContext2D, { size, bold, color = INK }: Style): SKRSContext2D {
  return Object.assign(context, {
    font: `${bold ? "bold " : ""}${size * PIXELS}px ${FAMILIES}`,
    fillStyle: color,
  });
}

/** Between these marks a line runs the way that its first letter does. */
const inOwnDirection = (line: string): string => `\u2068${line}\u2069`;

export function typesetter(pdf: PDFKit.PDFDocument): Typesetter {
  const ruler = createCanvas(1, 1).getContext("2d");
  pdf.registerFont("regular", fontFile()).registerFont("bold", fontFile(true));
  const inFont = ({ size, bold }: Style): PDFKit.PDFDocument => pdf.font(bold ? "bold" : "regular").fontSize(size);
  const widthOf = (text: string, style: Style): number =>
    SETTABLE.test(text) ? inFont(style).widthOfString(text) : inStyle(ruler, style).measureText(text).width / PIXELS;

  const pictured = new Set<string>();
  const shapeOf = (character: string): string => JSON.stringify(inStyle(ruler, { size: 10 }).measureText(character));

  return {
    widthOf,
    lacksFont: () => [...pictured].some((letter) => shapeOf(letter) === shapeOf(IN_NO_FONT)),
    wrap(text, width, style) {
      // Only a word that is longer than a line is broken: between the words of a script without spaces, or anywhere.
      const broken = (piece: string, [segmenter, ...finer]: Intl.Segmenter[]): string[] =>
        !segmenter || widthOf(piece.trimEnd(), style) <= width
          ? [piece]
          : [...segmenter.segment(piece)].flatMap(({ segment }) => broken(segment, finer));
      const lines = [""];
      let used = 0;
      for (const piece of oneLine(clean(text))
        .split(/(?<= )/)
        .flatMap((word) => broken(word, [WORDS, CHARACTERS]))) {
        if (used > 0 && used + widthOf(piece.trimEnd(), style) > width) {
          lines.push("");
          used = 0;
        }
        lines[lines.length - 1] += piece;
        used += widthOf(piece, style);
      }
      return lines.map((line) => line.trim());
    },
    draw(line, x, y, style) {
      if (SETTABLE.test(line))
        return void inFont(style)
          .fillColor(style.color ?? INK)
          .text(line, x, y, { lineBreak: false });
      for (const letter of line.match(/\p{L}/gu) ?? []) pictured.add(letter);
      const [width, height] = [Math.ceil(widthOf(line, style)) + 1, Math.ceil(style.size * LINE_HEIGHT)];
      const canvas = createCanvas(width * PIXELS, height * PIXELS);
      inStyle(canvas.getContext("2d"), style).fillText(inOwnDirection(line), 0, style.size * ASCENT * PIXELS);
      // The words themselves go with the picture, for search and for copying. A reader wants a glyph to hang them on.
      pdf.markContent("Span", { actual: line }).image(canvas.toBuffer("image/png"), x, y, { width, height });
      inFont(style).text(" ", x, y, { lineBreak: false }).endMarkedContent();
    },
  };
}
