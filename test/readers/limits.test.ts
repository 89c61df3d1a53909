import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import * as XLSX from "xlsx";
import { LIMITS } from "../../src/readers/limits.ts";
import { guardZip } from "../../src/readers/zip.ts";
import { readTable } from "./read-table.ts";
import { zipFile } from "./zip-file.ts";

const ZEROS = Buffer.alloc(2 ** 24);
const tooLarge = (words: string) => ({ code: "too-large", message: expect.stringContaining(words) });

test("a zip is refused when it declares too much, and when it holds more than it declares", async () => {
  for (const declaredSize of [ZEROS.length, 10]) {
    const bytes = zipFile("xl/workbook.xml", ZEROS, { copies: 65, declaredSize });
    await expect(readTable("big.xlsx", bytes)).rejects.toMatchObject(
      tooLarge("big.xlsx unpacks to more than 1,024 MB"),
    );
  }
});

test("an ordinary zip passes, and gives its names", async () => {
  expect(await guardZip({ name: "a.docx", bytes: zipFile("word/document.xml", Buffer.from("<a/>")) })).toEqual([
    "word/document.xml",
  ]);
});

test("an encrypted Office file asks for a copy without the password", async () => {
  const container = XLSX.CFB.utils.cfb_new();
  XLSX.CFB.utils.cfb_add(container, "EncryptedPackage", Buffer.from("secret"));
  const files = [
    XLSX.CFB.write(container, { type: "buffer" }),
    zipFile("xl/workbook.xml", Buffer.from("x"), { encrypted: true }),
  ];
  for (const bytes of files) {
    await expect(readTable("pay.xlsx", bytes)).rejects.toMatchObject({
      code: "password",
      message: expect.stringContaining("pay.xlsx"),
    });
  }
});

test("a compressed R file is stopped at the unpacked limit", async () => {
  const bytes = Buffer.concat(Array(65).fill(gzipSync(ZEROS)));
  await expect(readTable("big.rds", bytes)).rejects.toMatchObject(tooLarge("big.rds unpacks"));
});

test("a file of more than a thousand tables is refused", async () => {
  const sheet = "Title\nname,n\na,1\nb,2\n\n".repeat(LIMITS.tables + 1);
  await expect(readTable("many.csv", sheet)).rejects.toMatchObject(tooLarge("many.csv has more than 1,000 tables"));
});

test("too many columns, rows or cells are refused by name", async () => {
  await expect(readTable("wide.csv", "a,".repeat(LIMITS.columns + 1))).rejects.toMatchObject(
    tooLarge("wide.csv has more than 16,384 columns"),
  );
  await expect(readTable("long.csv", "a\n".repeat(LIMITS.rows + 500))).rejects.toMatchObject(
    tooLarge("long.csv has more than 5,000,000 rows"),
  );
  const sparse = `${Array.from({ length: 16_000 }, (_, i) => `c${i}`)}\n${"1,2\n".repeat(13_000)}`;
  await expect(readTable("vast.csv", sparse)).rejects.toMatchObject(
    tooLarge("vast.csv has more than 200,000,000 cells"),
  );
});
