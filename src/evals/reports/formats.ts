// Light enough for `kb --help`.

export const REPORT_FORMATS = {
  json: { extension: "json", mediaType: "application/json" },
  csv: { extension: "csv", mediaType: "text/csv; charset=utf-8" },
  junit: { extension: "xml", mediaType: "application/xml" },
  markdown: { extension: "md", mediaType: "text/markdown; charset=utf-8" },
  pdf: { extension: "pdf", mediaType: "application/pdf" },
} as const;

export type ReportFormat = keyof typeof REPORT_FORMATS;

export const FORMAT_NAMES = Object.keys(REPORT_FORMATS) as ReportFormat[];

export function formatOfFile(path: string): ReportFormat | undefined {
  return FORMAT_NAMES.find((format) => path.toLowerCase().endsWith(`.${REPORT_FORMATS[format].extension}`));
}
