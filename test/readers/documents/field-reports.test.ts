import { afterAll, beforeAll, expect, test } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { listDocuments, removeDocument } from "../../../src/ingest/documents.ts";
import { ingest } from "../../../src/ingest/ingest.ts";
import { ingestPaths } from "../../../src/ingest/ingest-paths.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { folderWith } from "../../support/folders.ts";
import { lines, makePdf } from "./make-pdf.ts";

let app: TestApp;
beforeAll(async () => {
  app = await testApp();
});
afterAll(() => app.close());

const pdfOf = (...pages: string[]) => makePdf(pages.map((text) => lines(60, 200, [text])));
const cited = async (question: string) => {
  const { outcome } = await app.ask(question);
  return outcome.kind === "answered" ? outcome.citations : [];
};

test("only the new version of a document is found, and a removed one is never cited again", async () => {
  const question = "How many euros is the daily meal allowance?";
  await app.add("meals.md", "The daily meal allowance is 30 euros.");
  expect(await cited(question)).toMatchObject([{ quote: "The daily meal allowance is 30 euros." }]);
  expect(await app.add("meals.md", "The daily meal allowance is 45 euros.")).toMatchObject({ status: "updated" });
  expect(await cited(question)).toMatchObject([{ quote: "The daily meal allowance is 45 euros." }]);
  await removeDocument((await listDocuments(app.db, OPERATOR, "meals.md"))[0], app);
  expect(await cited(question)).toEqual([]);
});

test("a new version that can't be read leaves the old one in place", async () => {
  await app.add("parking.pdf", pdfOf("Parking permits are issued by reception."));
  expect(await app.add("parking.pdf", "%PDF-1.4 cut")).toMatchObject({ status: "failed" });
  expect(await cited("Who are parking permits issued by?")).toMatchObject([{ document: "parking.pdf" }]);
});

test("an unchanged file is neither read nor written again", async () => {
  const file = { name: "keys.txt", load: async () => Buffer.from("Spare keys hang in the kitchen.") };
  await ingest(file, { collection: "team" }, app);
  const before = await listDocuments(app.db, OPERATOR, "keys.txt");
  const sandbox = { ...app.sandbox, read: () => Promise.reject(new Error("It was read.")) };
  expect(await ingest(file, { collection: "team" }, { ...app, sandbox })).toMatchObject({ status: "unchanged" });
  expect(await listDocuments(app.db, OPERATOR, "keys.txt")).toEqual(before);
});

test("good files go in around bad ones, which are named with their cause", async () => {
  const folder = folderWith({
    "a.md": "Bicycles are stored in the basement.",
    "b.docx": "PK\x03\x04 and no more",
    "c.pdf": makePdf([[]], { encrypted: true }),
    "d.pdf": pdfOf("Umbrellas are borrowed from the porter."),
  });
  const results = [];
  for await (const { result } of ingestPaths([folder], { collection: "team" }, app)) results.push(result);
  expect(results).toMatchObject([
    { status: "added" },
    { error: { code: "corrupt", message: expect.stringContaining("b.docx is damaged") } },
    { error: { code: "password", message: expect.stringContaining("c.pdf is password-protected") } },
    { status: "added" },
  ]);
  expect(await cited("Where are umbrellas borrowed from?")).toMatchObject([{ document: "d.pdf" }]);
});

test("a fact on page 301 is found, and cited with that page", async () => {
  const pages = Array.from({ length: 320 }, (_, i) => `Shelf ${i} holds boxes of old invoices.`);
  await app.add("archive.pdf", pdfOf(...pages.with(300, "The boiler is serviced every October.")));
  expect(await cited("When is the boiler serviced?")).toMatchObject([
    { document: "archive.pdf", page: 301, quote: "The boiler is serviced every October." },
  ]);
});

test("NUL in a text or a name is dropped", async () => {
  await app.add("pla\0nts.txt", "The ferns are wat\0ered on Fridays.\0");
  expect(await cited("When are the ferns watered?")).toMatchObject([
    { document: "plants.txt", quote: "The ferns are watered on Fridays." },
  ]);
});

test("a short Ukrainian file and a Russian name are stored and shown as written", async () => {
  await app.add("відпустка.txt", "Відпустка триває 24 дні.");
  await app.add("Отчёт.pdf".normalize("NFD"), pdfOf("The audit was signed in Riga."));
  expect(await cited("Скільки триває відпустка?")).toMatchObject([{ quote: "Відпустка триває 24 дні." }]);
  expect(await cited("Where was the audit signed?")).toMatchObject([{ document: "Отчёт.pdf" }]);
});
