import type { Reader } from "../reading.ts";

export const documentReaders: Reader[] = [
  { extensions: ["pdf"], read: async (file) => (await import("./pdf/read-pdf.ts")).readPdf(file) },
  { extensions: ["docx"], read: async (file) => (await import("./office/docx.ts")).readDocx(file) },
  { extensions: ["pptx"], read: async (file) => (await import("./office/pptx.ts")).readPptx(file) },
  { extensions: ["html", "htm"], read: async (file) => (await import("./html/read-html.ts")).readHtml(file) },
  { extensions: ["md", "markdown"], read: async (file) => (await import("./markdown.ts")).readMarkdown(file) },
  { extensions: ["txt"], read: async (file) => (await import("./plain-text.ts")).readPlainText(file) },
  { extensions: ["json"], read: async (file) => (await import("./json.ts")).readJson(file) },
  { extensions: ["do"], read: async (file) => (await import("./stata-script.ts")).readStataScript(file) },
];
