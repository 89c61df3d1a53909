import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readTable } from "../read-table.ts";
import { expectSurvey, fixture, readFixture } from "./fixture.ts";

test.each([113, 114, 115, 117, 118, 119])("format %i keeps values, dates and labels", async (format) => {
  const table = await readFixture(`survey-${format}.dta`);
  expectSurvey(table);
  expect(table.notes).toEqual(["A small survey"]);
  expect(table.cells("income")).toEqual([100, null, null, 300]);
  expect(table.column("income")?.valueLabels).toEqual({ ".a": "refused" });
  expect(table.warnings).toMatch(/"income", values that the file declares as missing/);
});

test.each([117, 118, 119])("format %i keeps long strings", async (format) => {
  expect((await readFixture(`survey-${format}.dta`)).cells("story")).toEqual([
    "long ".repeat(500).trim(),
    "short",
    null,
    "short",
  ]);
});

test("periods are their first day, a year is a number, and leap seconds are taken off", async () => {
  const { rows } = await readFixture("periods.dta");
  expect(rows).toEqual([
    ["2010-02-05", "1959-12-01", "2024-04-01", "2024-07-01", 2024, "09:30:05", "2020-01-01T00:00:00"],
  ]);
});

test("the code page of an old file is worked out from all its strings, and named", async () => {
  const bytes = fixture("cities.dta");
  iconv.encode("Москва", "cp1251").copy(bytes, bytes.indexOf("AAAAAA"));
  iconv.encode("Новосибирск", "cp1251").copy(bytes, bytes.indexOf("BBBBBBBBBBB"));
  expect(await readTable("cities.dta", bytes)).toMatchObject({
    rows: [["Москва"], ["Новосибирск"]],
    warnings: expect.stringContaining("windows-1251"),
  });
});

test("a big-endian file gives bytes, ints and floats as they were typed", async () => {
  const names = ["b", "i", "f"].map((name) => Buffer.from(name.padEnd(33, "\0")));
  const header = Buffer.concat([
    Buffer.from([113, 1, 1, 0, 0, 3, 0, 0, 0, 2]),
    Buffer.alloc(99),
    Buffer.from([251, 252, 254]),
    ...names,
  ]);
  const data = Buffer.from("ff01003f8ccccd657fe57f000000", "hex");
  const bytes = Buffer.concat([header, Buffer.alloc(8 + 3 * (12 + 33 + 81) + 5), data]);
  expect((await readTable("old.dta", bytes)).rows).toEqual([
    [-1, 256, 1.1],
    [null, null, null],
  ]);
});

test("a format that is too old is named", async () => {
  const bytes = fixture("survey-113.dta").fill(108, 0, 1);
  await expect(readTable("old.dta", bytes)).rejects.toMatchObject({
    code: "unsupported",
    message: expect.stringContaining("format 108"),
  });
});
