import fc from "fast-check";
import { expect, test } from "vitest";
import { sqlNames } from "../../src/tables/sql-names.ts";

const table = (headers: string[], title?: string) => ({
  title,
  columns: headers.map((header) => ({ header, type: "text" as const })),
});

test.each([
  [
    ["Unit Price ($)", "% done", "Größe", "firstName", "Owner's #"],
    ["unit_price", "percent_done", "grosse", "first_name", "owners_number"],
  ],
  [
    ["", "2024", "a", "A", "a_2"],
    ["column_1", "column_2024", "a", "a_2", "a_2_2"],
  ],
  [
    ["order", "User", "ctid"],
    ["order_column", "user_column", "ctid_column"],
  ],
  [
    ["Город", "都市", "Йошкар"],
    ["город", "都市", "йошкар"],
  ],
  [['x"; drop table y; --'], ["x_drop_table_y"]],
])("headers %j are named %j", (headers, columns) => {
  expect(sqlNames("a.csv", [table(headers)])[0]?.columns).toEqual(columns);
});

test("a table is named for its file, and for its sheet when there are several", () => {
  const names = (file: string, ...titles: string[]) =>
    sqlNames(
      file,
      titles.map((title) => table([], title)),
    ).map((name) => name.table);
  expect(names("reports/Sales 2024.xlsx", "Sheet1")).toEqual(["sales_2024"]);
  expect(names("sales.xlsx", "Sales", "Q 1", "Q-1")).toEqual(["sales", "sales_q_1", "sales_q_1_2"]);
  expect(["2024.csv", "user.csv", "pg_class.csv", "---.csv"].flatMap((file) => names(file, ""))).toEqual([
    "table_2024",
    "user_table",
    "table_pg_class",
    "data",
  ]);
  expect(names(`${"long ".repeat(20)}.xlsx`, "North", "South").map((name) => name.slice(-5))).toEqual([
    "north",
    "south",
  ]);
});

test("any headers give distinct names of at most 63 bytes that need no quotes", () => {
  const header = fc.oneof(
    fc.string({ unit: "grapheme", maxLength: 80 }),
    fc.constantFrom("", "я".repeat(40), "a".repeat(70)),
  );
  const property = fc.property(fc.array(header, { maxLength: 12 }), (headers) => {
    const columns = sqlNames("a.csv", [table(headers)])[0]?.columns ?? [];
    expect(new Set(columns).size).toBe(headers.length);
    for (const name of columns) {
      expect(name).toMatch(/^\p{L}[\p{L}\p{M}\p{N}_]*$/u);
      expect(name).not.toMatch(/[A-Z]/);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(63);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
