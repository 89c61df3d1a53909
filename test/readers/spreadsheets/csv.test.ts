import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readCsv, readTable } from "../read-table.ts";

const CLEAN = "name,city,age\nZoë,Köln,31\nJosé,León,45\n";
const TABLE = {
  headers: ["name", "city", "age"],
  rows: [
    ["Zoë", "Köln", 31],
    ["José", "León", 45],
  ],
};

test.each<[string, string | Uint8Array]>([
  ["semicolons", CLEAN.replaceAll(",", ";")],
  ["tabs", CLEAN.replaceAll(",", "\t")],
  ["bars", CLEAN.replaceAll(",", "|")],
  ["runs of spaces", CLEAN.replaceAll(",", "   ")],
  ["a space after each comma", CLEAN.replaceAll(",", ", ")],
  ["a sep= line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
  ["Windows line ends", CLEAN.replaceAll("\n", "\r\n")],
  ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
  ["doubled carriage returns", CLEAN.replaceAll("\n", "\r\r\n")],
  ["mixed line ends", CLEAN.replace("\n", "\r\n")],
  ["blank lines", `\n${CLEAN.replaceAll("\n", "\n \n")},,\n`],
  ["a separator after each row", CLEAN.replaceAll("\n", ",\n")],
  ["a separator after each row but the header", CLEAN.replace(/(\d)\n/g, "$1,\n")],
  ["double quotes", CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ["single quotes", CLEAN.replace(/[^,\n]+/g, "'$&'")],
  ["a code fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ["a closing Ctrl-Z", `${CLEAN}\x1a`],
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16 and tabs", iconv.encode(CLEAN.replaceAll(",", "\t"), "utf16")],
])("a file with %s reads like a clean one", async (_, content) => {
  expect(await readTable("people.csv", content)).toMatchObject({ ...TABLE, warnings: "" });
});

test("a guessed code page is named", async () => {
  const table = await readTable("people.csv", iconv.encode(CLEAN, "cp1252"));
  expect(table).toMatchObject({ ...TABLE, warnings: expect.stringContaining("read as windows-1252") });
});

test.each([
  ['"a, ""b""\nc"', 'a, "b"\nc'],
  ['"say \\"hi\\" now, Bob"', 'say "hi" now, Bob'],
  ['"C:\\"', "C:\\"],
  ['5" disk', '5" disk'],
  ['"the "best" one, by far"', 'the "best" one, by far'],
  ['"Big" Joe', '"Big" Joe'],
  ['="007"', "007"],
])("the field %j is read as %j", async (written, text) => {
  expect((await readCsv("text,n", `${written},1`, '"plain",2')).rows).toEqual([
    [text, 1],
    ["plain", 2],
  ]);
});

test("a quote that is never closed swallows no rows", async () => {
  const { rows, warnings } = await readCsv("name,n", '"Ann,1', "Bob,2", '"Cy",3');
  expect(rows).toEqual([
    ['"Ann', 1],
    ["Bob", 2],
    ["Cy", 3],
  ]);
  expect(warnings).toMatch(/never closed.*row 2/);
});

test("short and long rows are kept whole, and named", async () => {
  const { rows, warnings } = await readCsv("a,b,c", "x,1,2", "y,3", "z,4,5,extra", "w,6,7");
  expect(rows).toEqual([
    ["x", 1, 2, null],
    ["y", 3, null, null],
    ["z", 4, 5, "extra"],
    ["w", 6, 7, null],
  ]);
  expect(warnings).toMatch(/more or fewer fields than the header: rows 3 and 4/);
});

test.each([
  [
    ["amount", "1,5", "2,25"],
    [[1.5], [2.25]],
  ],
  [
    ["name", "Ann Lee", "Smith, John", "Bo Chan", "Al Day"],
    [["Ann Lee"], ["Smith, John"], ["Bo Chan"], ["Al Day"]],
  ],
  [
    ["name", "Lee, Ann", "Smith, John"],
    [["Lee, Ann"], ["Smith, John"]],
  ],
  [
    ["name;price, net", "a;1,5", "b;2,5"],
    [
      ["a", 1.5],
      ["b", 2.5],
    ],
  ],
  [
    ["name,tags", "a,x;y;z", "b,x;y;z"],
    [
      ["a", "x;y;z"],
      ["b", "x;y;z"],
    ],
  ],
])("the separator of %j is not confused with its text", async (lines, rows) => {
  expect((await readCsv(...lines)).rows).toEqual(rows);
});

test("R's row names get a column of their own", async () => {
  const table = await readCsv('"mpg","cyl"', '"Mazda",21,6', '"Datsun",22.8,4');
  expect(table).toMatchObject({
    headers: ["", "mpg", "cyl"],
    rows: [
      ["Mazda", 21, 6],
      ["Datsun", 22.8, 4],
    ],
  });
});

test("an empty file, and one that is not text, are refused by name", async () => {
  await expect(readTable("a.csv", " \n,,\n")).rejects.toMatchObject({
    code: "no-table",
    message: expect.stringContaining("a.csv"),
  });
  await expect(
    readTable(
      "a.csv",
      Uint8Array.from({ length: 256 }, (_, i) => i),
    ),
  ).rejects.toMatchObject({ code: "corrupt" });
});

test("any text survives being written with quotes", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab é,;\t|\"'\n"), maxLength: 8 }).map((middle) => `x${middle}y`);
  const rows = fc.array(fc.tuple(text, text, fc.integer({ min: 1, max: 999 })), { minLength: 1, maxLength: 6 });
  const written = (cell: string | number) => `"${String(cell).replaceAll('"', '""')}"`;
  const property = fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t"), async (cells, separator) => {
    const table = await readCsv(...[["a", "b", "n"], ...cells].map((row) => row.map(written).join(separator)));
    expect(table.rows).toEqual(cells);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
