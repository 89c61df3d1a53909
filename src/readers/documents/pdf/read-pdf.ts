import { KbError } from "../../../errors.ts";
import { checkLimit } from "../../limits.ts";
import type { Reading, Section, SourceFile } from "../../reading.ts";
import { isoDate } from "../front-matter.ts";
import { toSections } from "../outline.ts";
import { pageList } from "../page-list.ts";
import { type Part, withHeadings } from "./headings.ts";
import { withPdf } from "./open-pdf.ts";
import { type Layer, pageText, type Weights } from "./page-text.ts";
import { leadingOf, paragraphsOf } from "./paragraphs.ts";
import { readingOrder } from "./reading-order.ts";
import { withoutRunningText } from "./running-text.ts";
import { commonest } from "./span.ts";
import { spellingOf } from "./spelling.ts";
import { isRow, partTables, tableOf } from "./tables.ts";

export function readPdf(file: SourceFile): Promise<Reading> {
  return withPdf(file, async (pdf) => {
    checkLimit(file.name, "pages", pdf.numPages);
    const { info } = await pdf.getMetadata();
    const weights: Weights = new Map();
    const pages: Layer[][] = [];
    const [blank, damaged]: [number[], number[]] = [[], []];
    for (let number = 1; number <= pdf.numPages; number++) {
      try {
        const page = await pdf.getPage(number);
        const layers = await pageText(page, weights, info.IsAcroFormPresent ?? false);
        page.cleanup();
        pages.push(layers);
        if (layers.length === 0) blank.push(number);
      } catch {
        pages.push([]);
        damaged.push(number);
      }
    }
    if (damaged.length === pages.length) throw new Error("none of its pages can be read");
    const sections = sectionsOf(pages);
    if (sections.length === 0) {
      throw new KbError(
        "no-text",
        `${file.name} has no text: it looks like a scan. Run it through OCR and add the result.`,
      );
    }
    const warnings = [
      ...(blank.length > 0 ? [`No text on ${pageList("page", blank)}. Scans and pictures are not read.`] : []),
      ...(damaged.length > 0 ? [`The file is damaged, and ${pageList("page", damaged)} could not be read.`] : []),
    ];
    return { pages: pdf.numPages, sections, tables: [], warnings, modified: dateOf(info.ModDate ?? info.CreationDate) };
  });
}

function sectionsOf(pages: Layer[][]): Section[] {
  const spans = pages.flat().flatMap((layer) => layer.spans);
  const bodySize = commonest(spans.map(({ size, text }) => [Math.round(size * 2) / 2, text.length])) ?? 0;
  const { join, mend } = spellingOf(spans.map(({ text }) => text));
  const lines = withoutRunningText(pages, bodySize).map((layers) =>
    layers.map((layer) => readingOrder(layer.spans, join).filter(({ text }) => text)),
  );
  const leading = leadingOf(lines.flat(2));
  const parts = lines.map((layers) =>
    layers.flatMap((layer, depth) =>
      partTables(layer, join).flatMap((run): Part[] => {
        if (run.some(isRow)) return [tableOf(run, join)];
        const paragraphs = paragraphsOf(run, leading, join);
        // A watermark or a note along the side heads nothing, however large.
        return depth === 0 ? paragraphs : paragraphs.map(({ text }) => text);
      }),
    ),
  );
  const blocks = withHeadings(parts, bodySize);
  return toSections(blocks.map((block) => (block.kind === "heading" ? { ...block, text: mend(block.text) } : block)));
}

/** PDF writes a date as D:YYYYMMDD and then the time. */
function dateOf(text: string | undefined): string | undefined {
  return isoDate(
    /^(?:D:)?(\d{4})(\d\d)(\d\d)/
      .exec(text ?? "")
      ?.slice(1)
      .join("-"),
  );
}
