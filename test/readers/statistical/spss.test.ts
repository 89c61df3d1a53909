import { describe, expect, test } from "vitest";
import { readTable } from "../read-table.ts";
import { expectSurvey, fixture, readFixture } from "./fixture.ts";

const CASE_COUNT_AT = 80;
const UTF8_CODE_PAGE = Buffer.from("e9fd0000", "hex");

describe.each(["survey-plain.sav", "survey-bytecode.sav", "survey.zsav"])("%s", (name) => {
  test("keeps values, dates and labels", async () => {
    expectSurvey(await readFixture(name));
  });

  test("reads declared missing values as blank, and says so", async () => {
    const table = await readFixture(name);
    expect(table.cells("income_before_taxes")).toEqual([100, null, null, 300]);
    expect(table.cells("answer")).toEqual(["y", "n", null, "y"]);
    expect(table.warnings).toMatch(/"income_before_taxes" and "answer", values that the file declares as missing/);
  });

  test("keeps long strings whole, and the labels of strings", async () => {
    const table = await readFixture(name);
    expect(table.cells("story")).toEqual(["é123456 ".repeat(80).trim(), "short", null, "short"]);
    expect(table.column("answer")?.valueLabels).toEqual({ y: "yes", n: "no" });
    expect(table.column("region")?.valueLabels).toEqual({ "north-west": "The North West" });
    expect(table.column("office")?.valueLabels).toEqual({ "head-office": "Head office" });
  });

  test("tells a time of day from a duration", async () => {
    const table = await readFixture(name);
    expect(table.cells("start")).toEqual(["09:30:05", "00:00:00", null, "23:59:59"]);
    expect(table.cells("spent")).toEqual([90_000, 60, null, 0]);
    expect(table.column("spent")?.unit).toBe("seconds");
  });

  test("reads to the end when the number of cases is not given", async () => {
    expectSurvey(await readTable(name, fixture(name).fill(0xff, CASE_COUNT_AT, CASE_COUNT_AT + 4)));
  });
});

test.each([
  [866, "9eabef20", "Юля"],
  [936, "c3ab2020", "毛"],
])("text is read in code page %i when the file names it, even if it is valid UTF-8", async (codePage, hex, name) => {
  const bytes = fixture("survey-plain.sav");
  bytes.writeInt32LE(codePage, bytes.indexOf(UTF8_CODE_PAGE));
  bytes.write(hex, bytes.indexOf("Zoë"), "hex");
  const table = await readTable("a.sav", bytes);
  expect(table.cells("name")[0]).toBe(name);
  expect(table.warnings).not.toMatch(/encoding/);
});

test("an encrypted file asks for a copy without the password", async () => {
  await expect(readTable("a.sav", "\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV")).rejects.toMatchObject({ code: "password" });
});

test("a file that is named for another program reads as what it is", async () => {
  expectSurvey(await readTable("survey.dta", fixture("survey-plain.sav")));
});
