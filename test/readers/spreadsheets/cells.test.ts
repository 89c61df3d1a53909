import { describe, expect, test } from "vitest";
import { tableFromRecords } from "../../../src/readers/spreadsheets/build-table.ts";
import { readCsv } from "../read-table.ts";

async function column(values: string[], header = "value") {
  const table = await readCsv(`name\t${header}`, ...values.map((value, i) => `row ${i}\t${value}`));
  return { ...table.column(header), cells: table.cells(header), warnings: table.warnings };
}

describe("numbers", () => {
  test.each([
    [["1", "-2", "0", "+3", "4.0"], "integer", [1, -2, 0, 3, 4]],
    [["1.5", ".25", "1e-3", "2.5E+3"], "number", [1.5, 0.25, 0.001, 2500]],
    [["1,5", "1.234,56", "1.234"], "number", [1.5, 1234.56, 1234]],
    [["1,234.5", "1,234", "12,34,567"], "number", [1234.5, 1234, 1234567]],
    [["1\u00a0234,5", "12 000"], "number", [1234.5, 12000]],
    [["1'234.50", "1’000"], "number", [1234.5, 1000]],
    [["(1,200.50)", "300-", "−4", "5"], "number", [-1200.5, -300, -4, 5]],
    [["１２", "3"], "integer", [12, 3]],
    [["9007199254740991"], "integer", [9007199254740991]],
  ])("%j is read without a warning", async (values, type, cells) => {
    expect(await column(values)).toMatchObject({ type, cells, warnings: "" });
  });

  test.each([
    [["$1,200.50", "-$3", "($4)", "$ 5", "0"], "$", [1200.5, -3, -4, 5, 0]],
    [["1.200,50 €", "3 €"], "€", [1200.5, 3]],
    [["12.5%", "100 %"], "%", [12.5, 100]],
    [["EUR 5", "EUR 6"], "EUR", [5, 6]],
    [["5 kg", "6.5kg"], "kg", [5, 6.5]],
  ])("%j keeps its unit beside the numbers", async (values, unit, cells) => {
    expect(await column(values)).toMatchObject({ unit, cells });
  });

  test.each([
    [["01067", "10115"]],
    [["+4915112345678", "+14155550123"]],
    [["192.168.100.200", "10.100.100.100"]],
    [["12E3", "45E1"]],
    [["(1)", "(2)"]],
    [["1.2.10", "1.3.11"]],
    [["3:45", "4:10"]],
    [["5m", "6m"]],
    [["10²", "10³"]],
    [["2010-11", "2011-12"]],
  ])("%j only looks like numbers, and stays as written", async (values) => {
    expect(await column(values)).toMatchObject({ type: "text", cells: values });
  });

  test.each([
    [["12345678901234567890", "7"], /too long to calculate/],
    [["1.5", "2,5"], /points and decimal commas are mixed/],
    [["$5", "€6"], /units differ/],
    [["5%", "0.05"], /units differ/],
    [["1", "2", "about 3"], /"about 3" in row 4.*not all cells are numbers/],
  ])("%j stays as written, with the reason", async (values, reason) => {
    expect(await column(values)).toMatchObject({
      type: "text",
      cells: values,
      warnings: expect.stringMatching(reason),
    });
  });

  test("a mark that may be decimal or thousands is reported with the reading that was taken", async () => {
    expect(await column(["1.234", "5"])).toMatchObject({
      cells: [1.234, 5],
      warnings: expect.stringMatching(/"1.234" in row 2.*point was read as marking decimals/),
    });
    expect(await column(["1,234", "5"])).toMatchObject({
      cells: [1234, 5],
      warnings: expect.stringMatching(/comma was read as marking thousands/),
    });
    expect(await readCsv("a;b", "x;1,234")).toMatchObject({
      rows: [["x", 1.234]],
      warnings: expect.stringMatching(/comma was read as marking decimals/),
    });
  });

  test("the other columns settle such a mark", async () => {
    expect(await readCsv("a,b", '"1,234",0.5')).toMatchObject({ rows: [[1234, 0.5]], warnings: "" });
    expect((await readCsv("a;b", "1.234;0,5")).rows).toEqual([[1234, 0.5]]);
  });

  test("marks for a missing value are blank among numbers, and text among words", async () => {
    expect(await column(["1", "NA", "n/a", "-", "#DIV/0!", "NaN", ""])).toMatchObject({
      type: "integer",
      cells: [1, null, null, null, null, null, null],
      warnings: expect.stringMatching(/"NA" in row 3/),
    });
    expect((await column(["DE", "NA", "ZA"])).cells).toEqual(["DE", "NA", "ZA"]);
  });

  test("day counts under a date's name are pointed out", async () => {
    expect((await column(["45306", "45325"], "order_date")).warnings).toMatch(/Excel's day counts/);
  });
});

describe("dates", () => {
  test.each([
    [
      ["2024-01-31", "2024/2/1", "2024年3月5日"],
      ["2024-01-31", "2024-02-01", "2024-03-05"],
    ],
    [
      ["01/02/2024", "13/02/2024"],
      ["2024-02-01", "2024-02-13"],
    ],
    [
      ["01/02/2024", "2/13/2024"],
      ["2024-01-02", "2024-02-13"],
    ],
    [
      ["31 Jan 2024", "Monday, February 5th, 2024", "3. März 2024", "01jan1960", "5 de mayo de 2024"],
      ["2024-01-31", "2024-02-05", "2024-03-03", "1960-01-01", "2024-05-05"],
    ],
    [["2024-01-31 00:00:00"], ["2024-01-31"]],
  ])("%j are dates", async (values, cells) => {
    expect(await column(values)).toMatchObject({ type: "date", cells, warnings: "" });
  });

  test("day and month are decided for each column by itself", async () => {
    const { rows } = await readCsv("a,b", "01/02/2024,01/02/2024", "13/01/2024,01/13/2024");
    expect(rows[0]).toEqual(["2024-02-01", "2024-01-02"]);
  });

  test.each([
    [["01/02/2024", "03/04/2024"], /nothing shows whether the day or the month comes first/],
    [["13/02/2024", "02/13/2024"], /some dates have the day first and some the month/],
    [["2023-02-28", "2023-02-27", "2023-02-29"], /"2023-02-29" in row 4/],
  ])("%j are not guessed at", async (values, reason) => {
    expect(await column(values)).toMatchObject({
      type: "text",
      cells: values,
      warnings: expect.stringMatching(reason),
    });
  });

  test.each([
    [["01.02.2024"], ["2024-02-01"], /day was read first/],
    [["31-Jan-29", "31-Jan-30"], ["2029-01-31", "1930-01-31"], /1930 to 2029/],
    [["2024-01-01T00:30:00+02:00"], ["2023-12-31T22:30:00"], /converted to UTC/],
  ])("what is assumed about %j is said", async (values, cells, reason) => {
    expect(await column(values)).toMatchObject({ cells, warnings: expect.stringMatching(reason) });
  });

  test("times of day are kept", async () => {
    expect(await column(["1/31/2024 1:05 PM", "2024-02-01", "2024-02-02T10:00:00.250Z"])).toMatchObject({
      type: "timestamp",
      cells: ["2024-01-31T13:05:00", "2024-02-01T00:00:00", "2024-02-02T10:00:00.250"],
    });
    expect(await column(["09:30", "12:15 am"])).toMatchObject({ type: "time", cells: ["09:30:00", "00:15:00"] });
    expect(await column(["9:30", "14:15"], "Start time")).toMatchObject({
      type: "time",
      cells: ["09:30:00", "14:15:00"],
    });
  });
});

test("true and false are read in any case, and yes and no stay words", async () => {
  expect(await column(["TRUE", "false", ""])).toMatchObject({ type: "boolean", cells: [true, false, null] });
  expect((await column(["yes", "no"])).type).toBe("text");
});

test("text is trimmed, composed, and free of control characters", async () => {
  const { cells } = await column(["  a\u00a0b ", "e\u0301", "x\0", "\u001b[31mred\u001b[0m"]);
  expect(cells).toEqual(["a b", "é", "x", "red"]);
});

test("records with known headers are typed, and none is taken for a title or a total", () => {
  const { table } = tableFromRecords(
    "a.json",
    ["name", "n"],
    [
      ["a", "1"],
      ["b", 2],
      ["Total", 3],
    ],
  );
  expect(table.columns).toEqual([
    { header: "name", type: "text" },
    { header: "n", type: "integer" },
  ]);
  expect([...table.rows]).toEqual([
    ["a", 1],
    ["b", 2],
    ["Total", 3],
  ]);
});
