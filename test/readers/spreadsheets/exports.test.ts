// What particular programs write.
import { expect, test } from "vitest";
import * as XLSX from "xlsx";
import { readCsv, readTable } from "../read-table.ts";

function workbook(rows: unknown[][], calculation = ""): Buffer {
  const book = { SheetNames: ["Data"], Sheets: { Data: XLSX.utils.aoa_to_sheet(rows) } };
  const zip = XLSX.CFB.read(XLSX.write(book, { type: "buffer" }), { type: "buffer" });
  const xml = Buffer.from(XLSX.CFB.find(zip, "/xl/workbook.xml").content).toString();
  XLSX.CFB.utils.cfb_add(zip, "/xl/workbook.xml", Buffer.from(xml.replace("</workbook>", `${calculation}$&`)));
  return XLSX.CFB.write(zip, { type: "buffer", fileType: "zip" });
}

test("the 0 that XlsxWriter saves for every formula is no result", async () => {
  const rows = (last: number) => [
    ["Item", "Qty", "Value"],
    ["a", 2, { t: "n", v: 0, f: "B2*3" }],
    ["b", 4, { t: "n", v: last, f: "B3*3" }],
  ];
  const recalculated = '<calcPr fullCalcOnLoad="1"/>';
  const table = await readTable("a.xlsx", workbook(rows(0), recalculated));
  expect(table.cells("Value")).toEqual([null, null]);
  expect(table.warnings).toContain("without their results were read as blank: cells C2 and C3");
  expect((await readTable("a.xlsx", workbook(rows(12), recalculated))).cells("Value")).toEqual([0, 12]);
  expect((await readTable("a.xlsx", workbook(rows(0)))).cells("Value")).toEqual([0, 0]);
});

test("a closing Total with no figures is no row", async () => {
  expect((await readCsv("Item,Plan", "a,1", "b,3", "Total,")).cells("Item")).toEqual(["a", "b"]);
});

test("a number format keeps a code's zeros, and gives a unit", async () => {
  const cell = (v: number, z: string) => ({ t: "n", v, z });
  const row = [cell(12345678, "00000\\-0000"), cell(2.5, '#,##0.00 "kg"'), cell(7000, '#,##0, "EUR"')];
  const table = await readTable("a.xlsx", workbook([["Zip", "Weight", "Cost"], row, row]));
  expect(table.rows[0]).toEqual(["01234-5678", 2.5, 7000]);
  expect(table.columns.map(({ unit }) => unit)).toEqual([undefined, "kg", undefined]);
});

test("the subtotals over the groups of Excel's pivot table are not counted twice", async () => {
  const groups = ["North,30,12", "Ann,10,5", "Bob,20,7", "South,4,9", "Cy,4,9"];
  const table = await readCsv("Row Labels,Q1,Q2", ...groups, "Grand Total,34,21");
  expect(table.cells("Row Labels")).toEqual(["Ann", "Bob", "Cy"]);
  expect(table.totals.map(([label]) => label)).toEqual(["North", "South", "Grand Total"]);
  expect((await readCsv("Row Labels,Q1,Q2", ...groups, "Grand Total,68,42")).rows).toHaveLength(5);
});

test.each([
  [
    "Qualtrics",
    [
      "Progress,Duration,Q1",
      "Progress made,Duration (in seconds),How happy are you?",
      ["progress", "duration", "QID1"].map((id) => `"{""ImportId"":""${id}""}"`).join(),
    ],
    ["Progress", "Duration", "Q1"],
  ],
  ["sqlcmd", ["id,total,n", "--,-----,-"], ["id", "total", "n"]],
])("the rows that %s puts under the header are no data", async (_, header, headers) => {
  expect(await readCsv(...header, "100,30,1", "90,60,2", "80,45,2", "70,20,5")).toMatchObject({
    headers,
    types: ["integer", "integer", "integer"],
    rows: { length: 4 },
  });
});

test("SurveyMonkey's choices are part of the header", async () => {
  const table = await readCsv("ID,Which tools?,,", ",Slack,Teams,Zoom", "11,Slack,,", "12,,Teams,Zoom", "13,Slack,,");
  expect(table.headers).toEqual(["ID", "Which tools? Slack", "Which tools? Teams", "Which tools? Zoom"]);
  expect(table.rows).toHaveLength(3);
});

test("pandas names the row labels below a header of two rows", async () => {
  const body = ["N,a,3,1.5", "N,b,5,2.5", "S,a,7,3.5"];
  expect(await readCsv(",,units,price", ",,sum,sum", "region,product,,", ...body)).toMatchObject({
    headers: ["region", "product", "units sum", "price sum"],
    rows: { length: 3 },
  });
});

test.each([
  '{"city":{"0":"Oslo","1":"Rome"},"staff":{"0":4,"1":null}}',
  '{"columns":["city","staff"],"index":[0,1],"data":[["Oslo",4],["Rome",null]]}',
])("pandas' JSON is a table: %s", async (json) => {
  expect(await readTable("a.json", json)).toMatchObject({
    headers: ["city", "staff"],
    rows: [
      ["Oslo", 4],
      ["Rome", null],
    ],
  });
});

test.each([
  ["2024/03/05 9:14:22 AM GMT+1", "2024-03-05T08:14:22"],
  ["2024/03/05 9:14:22 PM GMT+5:30", "2024-03-05T15:44:22"],
  ["2024/03/05 9:14:22 PM EST", "2024-03-06T02:14:22"],
  ["2024. 3. 5.", "2024-03-05"],
])("Google Forms' %s is a date", async (written, iso) => {
  expect((await readCsv("Timestamp,Score", `${written},4`, `${written},5`)).cells("Timestamp")).toEqual([iso, iso]);
});
