import { buffer } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import PDFDocument from "pdfkit";
import { sum } from "../../statistics/descriptive.ts";
import type { Block, Outline } from "../outline.ts";
import { LINE_HEIGHT, type Style, type Typesetter, typesetter } from "./type.ts";

// In points, on A4.
const MARGIN = 48;
const WIDTH = 595 - 2 * MARGIN;
const BOTTOM = 842 - MARGIN - 12;
const GUTTER = 10;
const LABEL_WIDTH = 90;
const BAR_HEIGHT = 14;
/** A heading needs this much below it, so that it is never the last thing on a page. */
const HEADING_ROOM = 90;

const GREY = "#595959";
const TONES = { good: "#00694d", bad: "#b23c00" };
const BODY: Style = { size: 9 };
const CELL: Style = { size: 8 };

const NO_FONT =
  "Some letters are shown as boxes, since the machine that wrote this has no font for them. Install one, such as Noto Sans CJK, and write the report again.";

interface Sheet {
  pdf: PDFKit.PDFDocument;
  type: Typesetter;
  y: number;
}

interface Cell {
  text: string;
  width: number;
  style: Style;
}

export async function toPdf({ title, blocks }: Outline): Promise<Uint8Array> {
  const pdf = new PDFDocument({
    size: "A4",
    margin: 0,
    bufferPages: true,
    lang: "en",
    info: { Title: title, Creator: "Footnote" },
  });
  const bytes = buffer(pdf);
  const sheet = { pdf, type: typesetter(pdf), y: MARGIN };
  paragraph(sheet, title, { size: 18, bold: true }, 8);
  for (const block of blocks) {
    draw(sheet, block);
    // A server that writes a long report has questions to answer meanwhile.
    await setImmediate();
  }
  if (sheet.type.lacksFont()) paragraph(sheet, NO_FONT, { ...CELL, color: GREY }, 0);
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    sheet.type.draw(`Page ${page + 1} of ${count}`, MARGIN, BOTTOM + 20, { size: 7, color: GREY });
  }
  pdf.end();
  return bytes;
}

function draw(sheet: Sheet, block: Block): void {
  switch (block.kind) {
    case "heading":
      sheet.y += 12;
      makeRoom(sheet, HEADING_ROOM);
      paragraph(sheet, block.text, { size: 12, bold: true }, 4);
      break;
    case "text":
      paragraph(sheet, block.text, block.tone ? { size: 11, bold: true, color: TONES[block.tone] } : BODY, 3);
      break;
    case "table":
      table(sheet, block.header, block.rows);
      break;
    case "entry":
      makeRoom(sheet, HEADING_ROOM / 2);
      paragraph(sheet, block.title, { ...CELL, bold: true }, 1);
      for (const [label, text] of block.lines) {
        row(sheet, [
          { text: label, width: LABEL_WIDTH, style: { ...CELL, color: GREY } },
          { text, width: WIDTH - LABEL_WIDTH - GUTTER, style: CELL },
        ]);
      }
      sheet.y += 7;
      break;
    case "bars":
      bars(sheet, block);
  }
}

/** Whether it took a new page. */
function makeRoom(sheet: Sheet, height: number): boolean {
  if (sheet.y + height <= BOTTOM || sheet.y === MARGIN) return false;
  sheet.pdf.addPage();
  sheet.y = MARGIN;
  return true;
}

function paragraph(sheet: Sheet, text: string, style: Style, spaceAfter: number): void {
  row(sheet, [{ text, width: WIDTH, style }]);
  sheet.y += spaceAfter;
}

/** Cells side by side. A row moves to the next page whole, unless it is longer than a page. */
function row(sheet: Sheet, cells: Cell[], onNewPage?: () => void): void {
  const wrapped = cells.map(({ text, width, style }) => sheet.type.wrap(text, width, style));
  const leading = Math.max(...cells.map(({ style }) => style.size)) * LINE_HEIGHT;
  const lines = Math.max(...wrapped.map(({ length }) => length));
  if (makeRoom(sheet, lines * leading)) onNewPage?.();
  for (let line = 0; line < lines; line++, sheet.y += leading) {
    makeRoom(sheet, leading);
    let x = MARGIN;
    for (const [c, { width, style }] of cells.entries()) {
      sheet.type.draw(wrapped[c]?.[line] ?? "", x, sheet.y, style);
      x += width + GUTTER;
    }
  }
}

function table(sheet: Sheet, header: string[], rows: string[][]): void {
  const bold = { ...CELL, bold: true };
  const wanted = header.map(
    (name, c) =>
      rows.reduce(
        (widest, cells) => Math.max(widest, sheet.type.widthOf(cells[c] ?? "", CELL)),
        sheet.type.widthOf(name, bold),
      ) + 2,
  );
  const widths = shareOut(wanted, WIDTH - GUTTER * (header.length - 1));
  const ruled = (cells: string[], style: Style, color: string, onNewPage?: () => void): void => {
    row(
      sheet,
      widths.map((width, c) => ({ text: cells[c] ?? "", width, style })),
      onNewPage,
    );
    sheet.pdf
      .moveTo(MARGIN, sheet.y + 0.5)
      .lineTo(MARGIN + WIDTH, sheet.y + 0.5)
      .lineWidth(0.5)
      .stroke(color);
    sheet.y += 3;
  };
  const head = (): void => ruled(header, bold, GREY);
  makeRoom(sheet, HEADING_ROOM / 2);
  head();
  for (const cells of rows) ruled(cells, CELL, "#dddddd", head);
  sheet.y += 5;
}

/** Narrow columns get what they want, and wide ones share the rest. What is left over goes to all alike. */
function shareOut(wanted: number[], room: number): number[] {
  const widths = [...wanted];
  let left = room;
  for (const [i, [c, width]] of [...wanted.entries()].sort((a, b) => a[1] - b[1]).entries()) {
    widths[c] = Math.min(width, left / (wanted.length - i));
    left -= widths[c];
  }
  return widths.map((width) => width + left / widths.length);
}

function bars(sheet: Sheet, { legend, bars }: Extract<Block, { kind: "bars" }>): void {
  const { pdf, type } = sheet;
  const [left, room] = [MARGIN + LABEL_WIDTH + GUTTER, WIDTH - LABEL_WIDTH - GUTTER];
  makeRoom(sheet, (bars.length + 1) * 2 * BAR_HEIGHT);
  for (const { label, counts } of bars) {
    let x = left;
    for (const [i, count] of counts.entries()) {
      if (count === 0) continue;
      pdf.rect(x, sheet.y - 2, (room * count) / sum(counts), BAR_HEIGHT).fill(legend[i]?.color);
      x += (room * count) / sum(counts);
    }
    row(sheet, [{ text: label, width: LABEL_WIDTH, style: CELL }]);
    sheet.y += 7;
  }
  let x = left;
  for (const { label, color } of legend) {
    pdf.rect(x, sheet.y + 1, 7, 7).fill(color);
    type.draw(label, x + GUTTER, sheet.y, { size: 7 });
    x += 2 * GUTTER + type.widthOf(label, { size: 7 });
  }
  sheet.y += 18;
}
