import { KbError } from "../../errors.ts";
import type { Comparison } from "../runs/compare.ts";
import type { RunWithCases } from "../runs/run.ts";
import { comparisonOutline } from "./comparison-outline.ts";
import { comparisonCsv, runCsv } from "./csv.ts";
import { REPORT_FORMATS, type ReportFormat } from "./formats.ts";
import { toJunit } from "./junit.ts";
import { toMarkdown } from "./markdown.ts";
import type { Outline } from "./outline.ts";
import { runOutline } from "./run-outline.ts";

export interface Report {
  /** Made of numbers and fixed words only, so that it is safe in a header. */
  filename: string;
  mediaType: string;
  body: Uint8Array<ArrayBuffer>;
}

/** Of each kind, in the formats that are for reading. */
const MOST_CASES = 100;

type Writers = Record<ReportFormat, () => string | Promise<Uint8Array>>;

export function runReport(run: RunWithCases, format: ReportFormat): Promise<Report> {
  const writers = {
    ...writersOf(run, () => runOutline(run, MOST_CASES)),
    csv: () => runCsv(run),
    junit: () => toJunit(run),
  };
  return write(`run-${run.id}`, writers, format);
}

export function comparisonReport(comparison: Comparison, format: ReportFormat): Promise<Report> {
  const writers = {
    ...writersOf(comparison, () => comparisonOutline(comparison, MOST_CASES)),
    csv: () => comparisonCsv(comparison),
    junit(): never {
      throw new KbError(
        "usage",
        "A comparison has no JUnit form. Give the suite a noRegression gate, and report on the run.",
      );
    },
  };
  return write(`runs-${comparison.a.run}-and-${comparison.b.run}`, writers, format);
}

function writersOf(data: object, outline: () => Outline): Pick<Writers, "json" | "markdown" | "pdf"> {
  return {
    json: () => `${JSON.stringify(data)}\n`,
    markdown: () => toMarkdown(outline()),
    pdf: async () => (await import("./pdf/pdf.ts")).toPdf(outline()),
  };
}

async function write(name: string, writers: Writers, format: ReportFormat): Promise<Report> {
  const { extension, mediaType } = REPORT_FORMATS[format];
  const content = await writers[format]();
  const body = typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
  return { filename: `${name}.${extension}`, mediaType, body };
}
