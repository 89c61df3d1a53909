import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCsv } from "../read-table.ts";

const HEADER = "item,sold,price";
const BODY = ["tea,10,2.5", "jam,20,4", "oil,40,7.5"];
const TABLE = {
  headers: ["item", "sold", "price"],
  rows: [
    ["tea", 10, 2.5],
    ["jam", 20, 4],
    ["oil", 40, 7.5],
  ],
};

describe("titles and notes", () => {
  test.each([
    [["Sales in March"]],
    [["Sales in March,,", ",,"]],
    [["Sales, by item", ""]],
    [["Exported:,2024-03-01", "By:,Accounts"]],
    [["Report,Sales", "Date,2024-03-01", "Rows,3", ""]],
    [["# made by a script, on Monday, at noon", "# do not edit"]],
    [["Column,1,2"]],
    [Array.from({ length: 40 }, (_, i) => `Setting ${i},${i}`)],
  ])("%j above the header are notes", async (lines) => {
    const table = await readCsv(...lines, HEADER, ...BODY);
    expect(table).toMatchObject({ ...TABLE, warnings: expect.stringMatching(/Titles and notes.*rows? 1/) });
    expect(table.tables).toHaveLength(1);
    expect(table.notes[0]).toContain(lines[0]?.split(",")[0]);
  });

  test.each([
    [["Source: the till"]],
    [["", "Provisional"]],
    [["* without tax,,"]],
    [["Figures for the last week are estimates"]],
    [["", "Generated,2024-03-01"]],
    [["Checked", ",by the,", ",,manager"]],
  ])("%j below the rows are notes", async (lines) => {
    const table = await readCsv(HEADER, ...BODY, ...lines);
    expect(table).toMatchObject({ ...TABLE, warnings: expect.stringMatching(/Titles and notes/) });
    expect(table.notes).toHaveLength(lines.filter(Boolean).length);
  });

  test.each([["salt,,"], ["salt,sold out,"], [",,3"], ["sea salt flakes,,"]])(
    "the incomplete last row %j is a row",
    async (line) => {
      expect((await readCsv(HEADER, ...BODY, line)).rows).toHaveLength(4);
    },
  );
});

describe("headers", () => {
  test.each([
    [
      ["country,2022,2023", "Peru,5,6", "Chad,7,8"],
      ["country", "2022", "2023"],
    ],
    [
      ["name,2024,,name", "a,1,2,b", "c,3,4,d"],
      ["name", "2024", "", "name"],
    ],
    [
      [",value", "a,1", "b,2"],
      ["", "value"],
    ],
    [
      [",name", "0,Ann", "1,Bob"],
      ["", "name"],
    ],
    [
      ["sample,400.5,401.5,402.5,403.5,404.5", "a,0.1,0.3,0.2,0.1,0.1", "b,0.2,0.1,0.3,0.1,0.2"],
      ["sample", "400.5", "401.5", "402.5", "403.5", "404.5"],
    ],
    [
      [",a,b", "0,x,y", "1,z,w"],
      ["", "a", "b"],
    ],
    [
      ["name,,,,note", "a,1,2,3,x", "b,4,5,6,y"],
      ["name", "", "", "", "note"],
    ],
    [
      ["#,name", "1,a", "2,b"],
      ["#", "name"],
    ],
    [
      ["name,score", "Ann,absent", "Bob,5"],
      ["name", "score"],
    ],
    [
      ["a,b,c", "NA,NA,NA", "1,2,3"],
      ["a", "b", "c"],
    ],
    [
      ["site,2024-01-01,2024-02-01,2024-03-01", "a,1,2,3", "b,4,5,6"],
      ["site", "2024-01-01", "2024-02-01", "2024-03-01"],
    ],
    [
      [",Sales,,Costs,", "Region,Q1,Q2,Q1,Q2", "N,1,2,3,4", "S,5,6,7,8"],
      ["Region", "Sales Q1", "Sales Q2", "Costs Q1", "Costs Q2"],
    ],
    [
      ["Region,Manager,Sales,", ",,Q1,Q2", "N,Ann,1,2", "S,Bob,5,6"],
      ["Region", "Manager", "Sales Q1", "Sales Q2"],
    ],
    [
      ["Region,Men,,Women,", ",2022,2023,2022,2023", "N,1,2,3,4", "S,5,6,7,8"],
      ["Region", "Men 2022", "Men 2023", "Women 2022", "Women 2023"],
    ],
    [
      [",2022,,2023,", "Region,in,out,in,out", "N,1,2,3,4", "S,5,6,7,8"],
      ["Region", "2022 in", "2022 out", "2023 in", "2023 out"],
    ],
    [
      ["Region,Sales,Sales", "Region,Q1,Q2", "N,1,2", "S,5,6"],
      ["Region", "Sales Q1", "Sales Q2"],
    ],
  ])("%j names its columns %j", async (lines, headers) => {
    const table = await readCsv(...lines);
    expect(table.headers).toEqual(headers);
    expect(table.rows).toHaveLength(2);
  });

  test.each([
    [["Owner,HR", "", "name,team,office", "Ann,Ops,Rome", "Bob,Dev,Oslo"], "name"],
    [["Guest list", "", "name", "Ann", "Bob"], "name"],
    [["One, two", "Three, four", "Five, six", "Seven, eight", "a;b", "1;2", "3;4"], "a"],
    [["Title", "Subtitle, in full", "a;b", "1;2", "3;4"], "a"],
    [["# of items,name,kind", "x,a,c", "y,b,d"], "# of items"],
    [["id,q1,q2,q3", "x,refused,skipped,declined", "y,1,2,3"], "id"],
    [["name,n,n", "x,low,high", "y,1,2"], "name"],
  ])("%j has two rows under %j", async (lines, header) => {
    expect((await readCsv(...lines)).cells(header).filter(Boolean)).toHaveLength(2);
  });

  test("groups that the names don't need become labels", async () => {
    const table = await readCsv("Who,,Size,", "first,last,height,weight", "A,B,170,60", "C,D,180,80");
    expect(table.column("weight")).toEqual({ header: "weight", type: "integer", label: "Size" });
  });

  test("a row of units or of survey questions describes the columns", async () => {
    const units = await readCsv("item,weight,price", ",kg,(EUR)", "tea,1,2", "jam,3,4");
    expect(units.columns.map(({ unit }) => unit)).toEqual([undefined, "kg", "EUR"]);
    const survey = await readCsv("Q1,Q2,Q3", "Your age?,Your height?,Your rating?", "31,170,5", "45,180,4");
    expect(survey.column("Q2")).toEqual({ header: "Q2", type: "integer", label: "Your height?" });
  });

  test("a first row that is plainly data stays a row, and a doubtful one is pointed out", async () => {
    expect(await readCsv(...BODY)).toMatchObject({
      rows: TABLE.rows,
      warnings: expect.stringMatching(/Row 1 looks like data/),
    });
    expect(await readCsv("size,10,20", "a,3,4", "b,5,6")).toMatchObject({
      headers: ["size", "10", "20"],
      warnings: expect.stringMatching(/although it holds numbers/),
    });
  });

  test("a header that comes again after a page break is read once", async () => {
    const table = await readCsv(HEADER, ...BODY.slice(0, 2), "", HEADER, ...BODY.slice(2));
    expect(table).toMatchObject({ ...TABLE, warnings: expect.stringMatching(/header is repeated.*row 5/) });
  });
});

describe("totals", () => {
  test.each([
    ["Total,70,14"],
    ["Grand Total,70,"],
    ["Summe,70,4.67"],
    [",70,14"],
    ["All items,70,14"],
    ["TOTAL:,75,"],
    ["合計,70,14"],
  ])("a closing %j is kept apart", async (line) => {
    const table = await readCsv(HEADER, ...BODY, line);
    expect(table).toMatchObject({ ...TABLE, warnings: expect.stringMatching(/Totals are kept apart.*row 5/) });
    expect(table.totals).toHaveLength(1);
  });

  test("subtotals, and a total on top, are kept apart", async () => {
    const table = await readCsv("area,n", "Total,15", "a,1", "b,2", "North total,3", "c,4", "d,8", "South total,12");
    expect(table.cells("n")).toEqual([1, 2, 4, 8]);
    expect(table.totals).toEqual([
      ["Total", 15],
      ["North total", 3],
      ["South total", 12],
    ]);
  });

  test("a group that is named once stands in each of its rows", async () => {
    const report = await readCsv("who,item,n", "Ops,a,1", ",b,2", ",Subtotal,3", "IT,c,4", ",d,8", ",Subtotal,12");
    expect(report.cells("who")).toEqual(["Ops", "Ops", "IT", "IT"]);
    expect(report.warnings).toContain("the group named above it: rows 3 and 6");
    const outline = await readCsv("team,item,n", "Ops,a,1", ",b,2", "IT,c,4", ",d,8");
    expect(outline.cells("team")).toEqual(["Ops", "Ops", "IT", "IT"]);
  });

  test("a blank that may only be unknown stays blank", async () => {
    const repeated = await readCsv("team,item,n", "Ops,a,1", ",b,2", "IT,c,4", ",d,8", "Ops,e,9");
    expect(repeated.cells("team")).toEqual(["Ops", null, "IT", null, "Ops"]);
    const sparse = await readCsv("nickname,name,n", "Al,a,1", ",b,2", "Cy,c,4", ",d,8");
    expect(sparse.cells("nickname")).toEqual(["Al", null, "Cy", null]);
  });

  test("a closing average is kept apart, and Average as a grade is a row", async () => {
    expect(await readCsv(HEADER, ...BODY, "Total,70,14", "Average,23.33,4.67")).toMatchObject(TABLE);
    expect(await readCsv("grade,n", "Good,5", "Poor,1", "Average,9")).toMatchObject({ totals: [], warnings: "" });
  });

  test("the word under a column of years leaves it numbers", async () => {
    expect(await readCsv("year,n", "2022,1", "2023,2", "Total,3")).toMatchObject({
      types: ["integer", "integer"],
      totals: [[null, 3]],
    });
  });

  test("a firm named Total and a film named Total Recall are rows", async () => {
    expect((await readCsv("firm,country,sales", "Shell,UK,380", "BP,UK,240", "Total,France,260")).rows).toHaveLength(3);
    const films = await readCsv("film,gross", "Ghost,505", "Total Recall,261", "Home Alone,476");
    expect(films.rows).toHaveLength(3);
    expect(films.warnings).toMatch(/counts row 3 as data/);
  });

  test("a row that equals the sum of one column by chance is a row", async () => {
    expect((await readCsv("name,n", "a,1", "b,2", "c,3", "d,6")).rows).toHaveLength(4);
  });

  test("Total as a category of a long table stays, with a note for whoever sums it", async () => {
    const years = Array.from({ length: 120 }, (_, i) => [
      `${1900 + i},men,1`,
      `${1900 + i},women,2`,
      `${1900 + i},Total,3`,
    ]);
    const table = await readCsv("year,sex,n", ...years.flat());
    expect(table.rows).toHaveLength(360);
    expect(table.notes).toEqual(['Rows such as "Total" may be totals of other rows.']);
  });
});

describe("several tables in a sheet", () => {
  test("tables below each other are named by their titles", async () => {
    const { tables } = await readCsv("Sales", HEADER, ...BODY, "", "Staff", "name,age", "Ann,31", "Bob,45");
    expect(tables).toMatchObject([
      { title: "Sales", ...TABLE },
      {
        title: "Staff",
        rows: [
          ["Ann", 31],
          ["Bob", 45],
        ],
      },
    ]);
  });

  test("a blank row before a record with a word in place of a number splits nothing", async () => {
    expect((await readCsv("Name,Score", "Ann,1", "Bob,2", "", "Cy,absent", "Di,3", "Ed,4")).rows).toHaveLength(5);
  });

  test("tables beside each other are apart, and figures beyond a spacer column are not", async () => {
    const beside = await readCsv(`${HEADER},,name,age`, `${BODY[0]},,Ann,31`, `${BODY[1]},,Bob,45`, `${BODY[2]},,,`);
    expect(beside.tables).toMatchObject([
      TABLE,
      {
        headers: ["name", "age"],
        rows: [
          ["Ann", 31],
          ["Bob", 45],
        ],
      },
    ]);
    expect((await readCsv("item,a,,b,c", "x,1,,2,3", "y,4,,5,6", "z,7,,,")).tables).toMatchObject([
      { headers: ["item", "a", "b", "c"] },
    ]);
  });
});

test("whatever the layout, cells fit their columns and no word is lost", async () => {
  const cell = fc.constantFrom(
    "",
    "",
    "word",
    "word",
    "1",
    "2",
    "2020",
    "2021",
    "0.5",
    "Total",
    "NA",
    "2024-01-31",
    "kg",
  );
  const grids = fc.array(
    fc.array(cell, { minLength: 3, maxLength: 5 }).chain((row) => fc.constantFrom(row, row, row, [])),
    { minLength: 1, maxLength: 10 },
  );
  const JS_TYPES: Record<string, string> = { integer: "number", number: "number", boolean: "boolean" };
  const property = fc.asyncProperty(grids, async (grid) => {
    let count = 0;
    const lines = grid.map((row) => row.map((text) => (text === "word" ? `word${count++}x` : text)).join(","));
    fc.pre(count > 0);
    const { tables } = await readCsv(...lines);
    const kept = JSON.stringify(tables);
    // The label of a total has no place in a column of numbers.
    if (tables.every(({ totals }) => totals.length === 0))
      for (let i = 0; i < count; i++) expect(kept).toContain(`word${i}x`);
    for (const { rows, types } of tables) {
      for (const row of rows)
        expect(
          row.map((value, c) => value === null || typeof value === (JS_TYPES[types[c] ?? ""] ?? "string")),
        ).toEqual(types.map(() => true));
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 600 });
});
