import type { Reader } from "../reading.ts";

export const documentReaders: Reader[] = [
  { extensions: ["md", "markdown"], read: async (file) => (await import("./markdown.ts")).readMarkdown(file) },
  { extensions: ["txt"], read: async (file) => (await import("./plain-text.ts")).readPlainText(file) },
  { extensions: ["html", "htm"], read: async (file) => (await import("./html/read-html.ts")).readHtml(file) },
  { extensions: ["pdf"], read: async (file) => (await import("./pdf/read-pdf.ts")).readPdf(file) },
  { extensions: ["docx"], read: async (file) => (await import("./docx.ts")).readDocx(file) },
];
