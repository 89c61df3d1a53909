import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import type { PassageText } from "../../src/search/passage.ts";
import { generateDocuments } from "./generate.ts";
import type { RealPassage } from "./sample.ts";

// About 500 words.
const CHARACTERS_A_PAGE = 3_000;
const FONT_SIZE = 11;

/** Generated text that fills so many pages. */
export function longDocument(real: RealPassage[], pages: number): PassageText[] {
  const documents = generateDocuments(real, 2);
  const parts: PassageText[] = [];
  for (let length = 0; length < pages * CHARACTERS_A_PAGE; ) {
    for (const passage of documents.next().value.passages) {
      if (length < pages * CHARACTERS_A_PAGE) parts.push(passage);
      length += passage.text.length;
    }
  }
  return parts;
}

export function asMarkdown(parts: PassageText[]): Buffer {
  const sections = parts.map(({ headings, text }, i) => {
    const heading = headings.at(-1);
    return heading && heading !== parts[i - 1]?.headings.at(-1) ? `# ${heading}\n\n${text}` : text;
  });
  return Buffer.from(sections.join("\n\n"));
}

/** Each page takes paragraphs until it is full, so one that is put in pushes the rest along. */
export function asPdf(parts: PassageText[]): Promise<Buffer> {
  const pdf = new PDFDocument({ autoFirstPage: false, size: [595, 1200] }).fontSize(FONT_SIZE);
  let length = 0;
  let pages = 0;
  for (const { text } of parts) {
    if (length >= pages * CHARACTERS_A_PAGE) {
      pdf.addPage();
      pages += 1;
    }
    pdf.text(text.replace(/[^!-~]+/g, " ")).moveDown();
    length += text.length;
  }
  pdf.end();
  return buffer(pdf);
}
