import { expect, test } from "vitest";
import { expectSurvey, readFixture } from "./fixture.ts";

test.each(["gzip", "bzip2", "xz", "ascii", "native"])(
  "a data frame saved as %s keeps values, dates and labels",
  async (form) => {
    expectSurvey(await readFixture(`survey-${form}.rds`));
  },
);

test("each kind of column reads as R shows it", async () => {
  const table = await readFixture("kinds.rds");
  expect(Object.fromEntries(table.headers.map((header) => [header, table.cells(header)]))).toEqual({
    "row name": ["first", "second"],
    size: ["big", null],
    ok: [true, null],
    far: [null, 1.5],
    key: ["101", "102"],
    sorted: [1.5, 3.5],
    account: ["9007199254740993", null],
    balance: [-5, null],
    local: ["2024-07-01T23:30:00", "2024-01-01T23:30:00"],
    parts: ["2024-07-01T08:15:00", null],
    wait: [2, 3],
    tags: ["a, b", "1, 2, 3"],
    "range.low": [1, 2],
    "range.high": [3, 4],
    town: ["Köln", "Malmö"],
    score: [5, null],
  });
  expect(table.column("wait")?.unit).toBe("days");
  expect(table.warnings).toMatch(/"far", infinite values.*zone America\/New_York/s);
});

test("a workspace gives its tables, and names what else it holds", async () => {
  const { tables, warnings } = await readFixture("workspace.rda");
  expect(tables).toMatchObject([
    {
      title: "counts",
      headers: ["colour", "size", "Freq"],
      rows: [
        ["blue", "l", 0],
        ["red", "l", 1],
        ["blue", "s", 1],
        ["red", "s", 1],
      ],
    },
    {
      title: "grid",
      headers: ["V1", "V2"],
      rows: [
        [1, 3],
        [2, 4],
      ],
    },
    { title: "years y2023", rows: [[1], [2]] },
    { title: "years y2024", rows: [[3]] },
  ]);
  expect(warnings).toMatch(/not objects "double" and "settings"/);
});

test("a workspace with no table says so", async () => {
  await expect(readFixture("function.rda")).rejects.toMatchObject({ code: "no-table" });
});

test("two billion rows in a few bytes are refused before any is made", async () => {
  await expect(readFixture("endless.rds")).rejects.toMatchObject({ code: "too-large" });
});
