import { createRequire } from "node:module";
import { dirname } from "node:path";
import { PasswordException, PDFParse } from "pdf-parse";
import type { SourceFile } from "../../reading.ts";
import { passwordError } from "../../zip.ts";

export type Matrix = [number, number, number, number, number, number];

// The part of pdf.js that is used here.
export interface TextItem {
  str: string;
  transform: Matrix;
  width: number;
  height: number;
  dir: "ltr" | "rtl" | "ttb";
  fontName: string;
}

export interface Annotation {
  fieldType?: string;
  fieldValue?: string | string[] | null;
  password?: boolean;
  hidden?: boolean;
  rect: [left: number, bottom: number, right: number, top: number];
}

export interface PdfPage {
  view: [left: number, bottom: number, right: number, top: number];
  getTextContent(): Promise<{ items: TextItem[] }>;
  getAnnotations(): Promise<Annotation[]>;
  getOperatorList(): Promise<unknown>;
  commonObjs: { has(id: string): boolean; get(id: string): { name?: string } | null };
  cleanup(): void;
}

export interface PdfDocument {
  numPages: number;
  getPage(number: number): Promise<PdfPage>;
  getMetadata(): Promise<{ info: { ModDate?: string; CreationDate?: string; IsAcroFormPresent?: boolean } }>;
}

const require = createRequire(import.meta.url);
const PDFJS = dirname(createRequire(require.resolve("pdf-parse")).resolve("pdfjs-dist/package.json"));

/** Lends out the pdf.js document that pdf-parse opens. Its own `getText` gives no positions. */
export async function withPdf<T>({ name, bytes }: SourceFile, use: (pdf: PdfDocument) => Promise<T>): Promise<T> {
  const parser = new PDFParse({
    data: new Uint8Array(bytes),
    // Chinese, Japanese and Korean fonts that aren't embedded have no text without these tables.
    cMapUrl: `${PDFJS}/cmaps/`,
    cMapPacked: true,
    isEvalSupported: false,
    maxImageSize: 0,
  });
  try {
    // biome-ignore lint/complexity/useLiteralKeys: the method is private to TypeScript, and there is no public way in
    return await use(await parser["load"]());
  } catch (error) {
    throw error instanceof PasswordException ? passwordError(name) : error;
  } finally {
    await parser.destroy();
  }
}
