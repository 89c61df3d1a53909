import { PasswordException, PDFParse } from "pdf-parse";
import { KbError } from "../../errors.ts";
import type { Reading, SourceFile } from "../reading.ts";

export async function readPdf({ name, bytes }: SourceFile): Promise<Reading> {
  const parser = new PDFParse({ data: Uint8Array.from(bytes) });
  try {
    const { total, pages } = await parser.getText();
    const sections = pages.map(({ num, text }) => ({ text, headings: [], page: num }));
    return { pages: total, sections, tables: [], warnings: [] };
  } catch (error) {
    if (!(error instanceof PasswordException)) throw error;
    throw new KbError("password", `${name} is password-protected. Save a copy without the password and add that.`);
  } finally {
    await parser.destroy();
  }
}
