import { describe, expect, test } from "vitest";
import * as XLSX from "xlsx";
import { readTable } from "../read-table.ts";
import { zipFile } from "../zip-file.ts";

function sheet(rows: unknown[][], merges: string[] = []) {
  return { ...XLSX.utils.aoa_to_sheet(rows), "!merges": merges.map(XLSX.utils.decode_range) };
}

const formatted = (v: number, z: string) => ({ t: "n", v, z });

function write(sheets: Record<string, XLSX.WorkSheet>, bookType: XLSX.BookType = "xlsx", Workbook = {}): Buffer {
  return XLSX.write({ SheetNames: Object.keys(sheets), Sheets: sheets, Workbook }, { type: "buffer", bookType });
}

/** Changes the XML of the first sheet, to make what SheetJS won't write. */
function edited(rows: unknown[][], edit: (xml: string) => string): Buffer {
  const zip = XLSX.CFB.read(write({ Data: sheet(rows) }), { type: "buffer" });
  const entry = XLSX.CFB.find(zip, "/xl/worksheets/sheet1.xml");
  XLSX.CFB.utils.cfb_add(zip, "/xl/worksheets/sheet1.xml", Buffer.from(edit(Buffer.from(entry.content).toString())));
  return XLSX.CFB.write(zip, { type: "buffer", fileType: "zip" });
}

const PEOPLE = [
  ["name", "age"],
  ["Zoë", 31],
  ["José", 45],
];

describe.each(["xlsx", "xls"] as const)("%s", (type) => {
  const open = (sheets: Record<string, XLSX.WorkSheet>, workbook = {}) =>
    readTable(`book.${type}`, write(sheets, type, workbook));

  test("a formula gives its value", async () => {
    const table = await open({
      Data: sheet([
        ["name", "n"],
        ["a", 1],
        ["b", { t: "n", v: 6, f: "SUM(A1:A3)" }],
      ]),
    });
    expect(table.cells("n")).toEqual([1, 6]);
  });

  test("a category merged over three rows is in all three", async () => {
    const rows = [
      ["kind", "item"],
      ["fruit", "fig"],
      [null, "pear"],
      [null, "plum"],
      ["nut", "pecan"],
    ];
    expect((await open({ Data: sheet(rows, ["A2:A4"]) })).cells("kind")).toEqual(["fruit", "fruit", "fruit", "nut"]);
  });

  test("each sheet is a table with all its rows, under numeric, blank and repeated headers", async () => {
    const odd = [
      ["name", 2024, null, "name"],
      ["a", 1, 2, "b"],
      ["c", 3, 4, "d"],
      ["e", 5, 6, "f"],
    ];
    const { tables } = await open({ People: sheet(PEOPLE), Empty: sheet([]), Odd: sheet(odd) });
    expect(tables).toMatchObject([
      { title: "People", rows: PEOPLE.slice(1) },
      { title: "Odd", headers: ["name", "2024", "", "name"], rows: odd.slice(1) },
    ]);
  });

  test("0, FALSE and a blank are three different values", async () => {
    const rows = [
      ["name", "n", "ok", "mixed"],
      ["a", 0, false, 0],
      ["b", null, null, false],
      ["c", 1, true, null],
    ];
    expect((await open({ Data: sheet(rows) })).rows).toEqual([
      ["a", 0, false, "0"],
      ["b", null, null, "FALSE"],
      ["c", 1, true, null],
    ]);
  });

  test.each([
    [false, "2024-01-15"],
    [true, "2028-01-16"],
  ])("dates follow the workbook's system (1904: %s)", async (date1904, day) => {
    const row = [
      formatted(45306, "d-mmm-yy"),
      formatted(45306.75, "m/d/yy h:mm"),
      formatted(0.5, "h:mm"),
      formatted(1.5, "[h]:mm"),
    ];
    const table = await open({ Data: sheet([["day", "at", "time", "spent"], row]) }, { WBProps: { date1904 } });
    expect(table.rows).toEqual([[day, `${day}T18:00:00`, "12:00:00", 36]]);
  });

  test("a merged title is a note, and merged groups join the names below them", async () => {
    const rows = [
      ["Results"],
      ["Region", "Sales", null, "Costs"],
      [null, "Q1", "Q2", "Q1", "Q2"],
      ["N", 1, 2, 3, 4],
      ["S", 5, 6, 7, 8],
    ];
    expect(await open({ Data: sheet(rows, ["A1:E1", "A2:A3", "B2:C2", "D2:E2"]) })).toMatchObject({
      headers: ["Region", "Sales Q1", "Sales Q2", "Costs Q1", "Costs Q2"],
      rows: rows.slice(3),
      notes: ["Results"],
    });
  });
});

const open = (sheets: Record<string, XLSX.WorkSheet>, workbook = {}) =>
  readTable("book.xlsx", write(sheets, "xlsx", workbook));

test("a sheet that declares a million rows gives the 300 that it has", async () => {
  const rows = [["n", "square"], ...Array.from({ length: 300 }, (_, i) => [i, i * i])];
  const bytes = edited(rows, (xml) =>
    xml
      .replace(/<dimension ref="[^"]*"/, '<dimension ref="A1:XFD1048576"')
      .replace("</sheetData>", '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
  );
  expect((await readTable("book.xlsx", bytes)).rows).toEqual(rows.slice(1));
});

test("a sheet that declares too few rows gives them all", async () => {
  const bytes = edited(PEOPLE, (xml) => xml.replace(/<dimension ref="[^"]*"/, '<dimension ref="A1"'));
  expect((await readTable("book.xlsx", bytes)).rows).toEqual(PEOPLE.slice(1));
});

test("a sheet that is missing from the file is named, and the others are read", async () => {
  const zip = XLSX.CFB.read(write({ Lost: sheet(PEOPLE), Kept: sheet(PEOPLE) }), { type: "buffer" });
  XLSX.CFB.utils.cfb_del(zip, "/xl/worksheets/sheet1.xml");
  const book = await readTable("book.xlsx", XLSX.CFB.write(zip, { type: "buffer", fileType: "zip" }));
  expect(book).toMatchObject({ title: "Kept", warnings: expect.stringMatching(/damaged.*"Lost"/) });
});

test("errors, and formulas that were never calculated, are blank and named", async () => {
  const rows = [
    ["name", "n"],
    ["a", 1],
    ["b", { t: "e", v: 7 }],
    ["c", 99],
  ];
  const table = await readTable(
    "book.xlsx",
    edited(rows, (xml) => xml.replace("<v>99</v>", "<f>B2*2</f><v></v>")),
  );
  expect(table.cells("n")).toEqual([1, null, null]);
  expect(table.warnings).toMatch(/Errors.*cell B3.*\n.*without their results.*cell B4/);
});

test("number formats give leading zeros, currencies and the meaning of a percentage", async () => {
  const row = [
    formatted(1067, "00000"),
    formatted(5, "#,##0.00 [$€-407]"),
    formatted(0.25, "0%"),
    formatted(3, '0 "days"'),
    formatted(59, "d/m/yyyy"),
  ];
  const table = await open({ Data: sheet([["zip", "price", "share", "wait", "early"], row]) });
  expect(table.rows).toEqual([["01067", 5, 0.25, 3, "1900-02-28"]]);
  expect(table.column("price")?.unit).toBe("€");
  expect(table.column("share")?.label).toContain("0.25 is 25%");
});

test("a record that is two rows high counts once, and a number merged over rows is pointed out", async () => {
  const high = await open({
    Data: sheet([["name", "n"], ["a", 1], [], ["b", 2], []], ["A2:A3", "B2:B3", "A4:A5", "B4:B5"]),
  });
  expect(high.rows).toEqual([
    ["a", 1],
    ["b", 2],
  ]);
  const shared = await open({ Data: sheet([["item", "postage"], ["a", 5], ["b"]], ["B2:B3"]) });
  expect(shared.warnings).toMatch(/counts once for each.*row 2/);
});

test("a page of notes and comments are text, and a hidden sheet is named", async () => {
  const people = sheet([...PEOPLE, [{ t: "s", v: "Al", c: [{ a: "x", t: "Left in May" }] }, 50]]);
  const book = await open(
    { "Read me": sheet([["About"], ["Ages are as of May."]]), People: people },
    { Sheets: [{}, { Hidden: 1 }] },
  );
  expect(book.tables).toHaveLength(1);
  expect(book.sections).toEqual([
    { headings: ["Read me"], text: "About\n\nAges are as of May." },
    { headings: ["People", "Comments"], text: "A4: Left in May" },
  ]);
  expect(book.warnings).toMatch(/hidden.*"People"/);
});

test.each<[string, string, string | Buffer]>([
  ["CSV", "people.xls", "name,age\nZoë,31\nJosé,45"],
  [
    "HTML",
    "people.xls",
    "<html><style>td{}</style><table><tr><th>name<th>age<tr><td><b>Zo&euml;</b><td>31<tr><td>José<td>45</table>",
  ],
  ["Excel's XML", "people.xls", write({ Data: sheet(PEOPLE) }, "xlml")],
  ["xlsx", "people.csv", write({ Data: sheet(PEOPLE) })],
  ["xlsx", "people.pdf", write({ Data: sheet(PEOPLE) })],
  ["xls", "people.xlsx", write({ Data: sheet(PEOPLE) }, "xls")],
  ["xlsb", "people.xlsb", write({ Data: sheet(PEOPLE) }, "xlsb")],
  ["OpenDocument", "people.ods", write({ Data: sheet(PEOPLE) }, "ods")],
])("%s named %s reads as what it is", async (_, name, content) => {
  expect(await readTable(name, content)).toMatchObject({ headers: PEOPLE[0], rows: PEOPLE.slice(1) });
});

test("cells that span rows in HTML fill them", async () => {
  const html = '<table><tr><td>kind<td>item<tr><td rowspan="2">fruit<td>fig<tr><td>pear</table>';
  expect((await readTable("export.xls", html)).rows).toEqual([
    ["fruit", "fig"],
    ["fruit", "pear"],
  ]);
});

test.each<[string, string | Buffer, string]>([
  ["a sign-in page", "<!DOCTYPE html><p>Sign in</p>", "no-table"],
  ["an archive", zipFile("a.csv", Buffer.from("a,b")), "unsupported"],
  ["a cut download", write({ Data: sheet(PEOPLE) }).subarray(0, 2000), "corrupt"],
  ["a workbook with nothing in it", write({ Data: sheet([]) }), "no-table"],
])("%s is refused by name", async (_, content, code) => {
  await expect(readTable("book.xlsx", content)).rejects.toMatchObject({
    code,
    message: expect.stringContaining("book.xlsx"),
  });
});
